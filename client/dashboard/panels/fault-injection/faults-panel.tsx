import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { FaultInput, InjectedFault } from "../../../../shared/protocol/faults.ts";
import { Button } from "../../controls/button.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { RequestForm } from "../../controls/request-form.tsx";
import { Outcome, StatusText } from "../../controls/status-text.tsx";
import { type Column, Table } from "../../controls/table.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { clockText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";
import { faultOptions, faultTitle } from "./fault-options.ts";

interface FaultsProps extends PanelProps {
  readonly faults: readonly InjectedFault[] | undefined;
  onChange(): void;
}

export function FaultsPanel({ store, run, faults, onChange }: FaultsProps): VNode {
  const options = useMemo(() => faultOptions(run), [run]);
  const { request, refusal, busy } = useRequest(store);
  const forbidden = store.whyForbidden("inject-fault");
  const isDue = ({ active, startMs, endMs }: InjectedFault): boolean =>
    !active && startMs > store.timeMs.peek() && (endMs === null || endMs > startMs);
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
          <Button
            disabled={busy || store.whyNot("clear-fault") !== undefined}
            onClick={() => request("clear-fault", { id: fault.id }).then(onChange)}
          >
            Clear
          </Button>
        ),
    },
  ];
  return (
    <Panel title="Faults" area="faults" tools="No other view shows them">
      <RequestForm
        noun="Fault"
        submit="Inject"
        options={options}
        disabled={store.whyNot("inject-fault") !== undefined}
        onSubmit={(body) => busy || request("inject-fault", body as FaultInput).then(onChange)}
      />
      <Outcome status={forbidden ? { tone: "plain", text: forbidden } : refusal} />
      {faults && (
        <Table
          label="Faults"
          columns={columns}
          rows={faults.toSorted((a, b) => +b.active - +a.active || b.id - a.id)}
          keyBy="id"
          empty="No faults."
        />
      )}
    </Panel>
  );
}
