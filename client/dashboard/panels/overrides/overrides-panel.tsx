import type { VNode } from "preact";
import { ActionButton } from "../../controls/action-button.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { type Column, Table } from "../../controls/table.tsx";
import { describePolicy } from "../../wording/describe-action.ts";
import { type Override, overridesOf } from "../../wording/overrides.ts";

export function OverridesPanel({ store, run }: PanelProps): VNode {
  const { rules } = store.board.value;
  const columns: Column<Override>[] = [
    { head: "In force", wrap: true, cell: ({ text }) => text },
    {
      head: "Undo",
      width: 6.4,
      number: true,
      cell: ({ undo }) => undo && <ActionButton store={store} {...undo} />,
    },
  ];
  return (
    <Panel
      title="Overrides"
      area="overrides"
      tools={<span class="muted clipped">Policy: {describePolicy(rules.policy ?? run.scene.handover)}</span>}
    >
      <Table
        label="Overrides"
        columns={columns}
        rows={overridesOf(rules, run.scene, store.timeMs.peek())}
        keyBy="text"
        empty="Nothing is overridden."
      />
    </Panel>
  );
}
