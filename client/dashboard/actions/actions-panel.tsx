import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { ActionInput } from "../../../shared/protocol/actions.ts";
import { operatorName } from "../access/identity.ts";
import { whyForbidden, whyNot } from "../access/permission.ts";
import { Outcome } from "../controls/outcome.tsx";
import { RequestForm } from "../controls/request-form.tsx";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { ActionButton } from "./action-button.tsx";
import { actionOffers } from "./offers.ts";
import { lastAction, perform } from "./perform.ts";

export function ActionsPanel(desk: Desk): VNode {
  const { feed, run } = desk;
  const offers = useMemo(() => actionOffers(run), [run]);
  const forbidden = whyForbidden(feed, "action");
  const last = lastAction.value;
  const tools = (
    <>
      {feed.access.value.user.name === null && !forbidden && (
        <input
          aria-label="Your name, for the journal"
          placeholder="Your name"
          maxLength={100}
          value={operatorName}
          onInput={({ currentTarget }) => {
            operatorName.value = currentTarget.value;
          }}
        />
      )}
      <ActionButton desk={desk} class="danger" request={{ action: "mute", target: "all" }} />
    </>
  );
  return (
    <Panel title="Actions" area="actions" tools={tools}>
      <RequestForm
        noun="Action"
        submit="Send"
        offers={offers}
        disabled={whyNot(feed, "action") !== undefined}
        onSubmit={(body) => perform(desk, body as ActionInput)}
      />
      <Outcome
        status={
          forbidden
            ? { tone: "plain", text: forbidden }
            : last?.era === feed.era.value && !last.onAlarm
              ? last
              : undefined
        }
      />
    </Panel>
  );
}
