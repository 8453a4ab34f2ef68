import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { ActionInput } from "../../../../shared/protocol/actions.ts";
import { ActionButton } from "../../controls/action-button.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { lastOutcome, perform } from "../../controls/perform.ts";
import { RequestForm } from "../../controls/request-form.tsx";
import { Outcome } from "../../controls/status-text.tsx";
import { operatorName } from "../../state/identity.ts";
import { actionOptions } from "./action-options.ts";

export function ActionsPanel({ store, run }: PanelProps): VNode {
  const options = useMemo(() => actionOptions(run), [run]);
  const forbidden = store.whyForbidden("action");
  const tools = (
    <>
      {store.access.value.user.name === null && !forbidden && (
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
      <ActionButton store={store} class="danger" request={{ action: "mute", target: "all" }} />
    </>
  );
  return (
    <Panel title="Actions" area="actions" tools={tools}>
      <RequestForm
        noun="Action"
        submit="Send"
        options={options}
        disabled={store.whyNot("action") !== undefined}
        onSubmit={(body) => perform(store, body as ActionInput)}
      />
      <Outcome status={forbidden ? { tone: "plain", text: forbidden } : lastOutcome(store, false)} />
    </Panel>
  );
}
