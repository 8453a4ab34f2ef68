import type { VNode } from "preact";
import { ActionsPanel } from "../actions/actions-panel.tsx";
import { AdaptersPanel } from "../adapters/adapters-panel.tsx";
import { AlarmsPanel } from "../alarms/alarms-panel.tsx";
import { ProcedurePanel } from "../alarms/procedure-panel.tsx";
import { CommandsPanel } from "../commands/commands-panel.tsx";
import type { Desk } from "../feed/desk.ts";
import { LoopStrip } from "../loops/loop-strip.tsx";
import { OverridesPanel } from "../overrides/overrides-panel.tsx";

export function OperateView(desk: Desk): VNode {
  return (
    <>
      <LoopStrip {...desk} />
      <AlarmsPanel {...desk} />
      <ProcedurePanel {...desk} />
      <ActionsPanel {...desk} />
      <OverridesPanel {...desk} />
      <CommandsPanel {...desk} />
      <AdaptersPanel {...desk} />
    </>
  );
}
