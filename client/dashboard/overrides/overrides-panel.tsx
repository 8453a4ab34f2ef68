import type { VNode } from "preact";
import { ActionButton } from "../actions/action-button.tsx";
import { type Column, Table } from "../controls/table.tsx";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { describePolicy } from "../wording/describe-action.ts";
import { type Override, overridesOf } from "./overrides.ts";

export function OverridesPanel(desk: Desk): VNode {
  const { feed, run } = desk;
  const { rules } = feed.board.value;
  const columns: Column<Override>[] = [
    { head: "In force", wrap: true, cell: ({ text }) => text },
    {
      head: "Undo",
      width: 6.4,
      number: true,
      cell: ({ undo }) => undo && <ActionButton desk={desk} {...undo} />,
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
        rows={overridesOf(rules, run.scene, feed.timeMs.peek())}
        keyOf={({ text }) => text}
        empty="Nothing is overridden."
      />
    </Panel>
  );
}
