import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { FaultInput, InjectedFault } from "../../../shared/protocol/faults.ts";
import { whyForbidden, whyNot } from "../access/permission.ts";
import { Outcome } from "../controls/outcome.tsx";
import { RequestForm } from "../controls/request-form.tsx";
import { type Column, Table } from "../controls/table.tsx";
import { useRequest } from "../controls/use-request.ts";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { clockText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";
import { faultOffers, faultTitle } from "./offers.ts";

interface FaultsProps extends Desk {
  readonly faults: readonly InjectedFault[] | undefined;
  onChange(): void;
}

export function FaultsPanel({ feed, run, ask, faults, onChange }: FaultsProps): VNode {
  const offers = useMemo(() => faultOffers(run), [run]);
  const { request, refusal, busy } = useRequest(ask);
  const forbidden = whyForbidden(feed, "inject-fault");
  const isDue = ({ active, startMs, endMs }: InjectedFault): boolean =>
    !active && startMs > feed.timeMs.peek() && (endMs === null || endMs > startMs);
  const stateOf = (fault: InjectedFault): Status =>
    fault.active
      ? { tone: "alarm", text: "active" }
      : { tone: "plain", text: isDue(fault) ? "to come" : "over" };
  const columns: Column<InjectedFault>[] = [
    { head: "State", width: 5.2, cell: (fault) => <StatusText {...stateOf(fault)} /> },
    {
      head: "Fault",
      wrap: true,
      cell: ({ by, fault: { fault, target, ...numbers } }) => (
        <>
          {target}: {faultTitle(fault)}{" "}
          <span class="muted">
            {[...Object.entries(numbers).map((pair) => pair.join(" ")), `by ${by}`].join(", ")}
          </span>
        </>
      ),
    },
    { head: "From", width: 5, cell: ({ startMs }) => clockText(startMs) },
    { head: "Until", width: 5, cell: ({ endMs }) => (endMs === null ? "no end" : clockText(endMs)) },
    {
      head: "Clear",
      width: 4.8,
      number: true,
      cell: (fault) =>
        (fault.active || isDue(fault)) && (
          <button
            type="button"
            disabled={busy || whyNot(feed, "clear-fault") !== undefined}
            onClick={() => request("clear-fault", { id: fault.id }).then(onChange)}
          >
            Clear
          </button>
        ),
    },
  ];
  return (
    <Panel title="Faults" area="faults" tools={<span class="muted">No other view shows them</span>}>
      <RequestForm
        noun="Fault"
        submit="Inject"
        offers={offers}
        disabled={whyNot(feed, "inject-fault") !== undefined}
        onSubmit={(body) => busy || request("inject-fault", body as FaultInput).then(onChange)}
      />
      <Outcome status={forbidden ? { tone: "plain", text: forbidden } : refusal} />
      {faults && (
        <Table
          label="Faults"
          columns={columns}
          rows={faults.toSorted((a, b) => +b.active - +a.active || b.id - a.id)}
          keyOf={({ id }) => id}
          empty="No faults."
        />
      )}
    </Panel>
  );
}
