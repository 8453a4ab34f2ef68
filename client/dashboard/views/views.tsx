import "./views.css";
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { PanelProps } from "../controls/panel.tsx";
import { ActionsPanel } from "../panels/actions/actions-panel.tsx";
import { AdaptersPanel } from "../panels/adapter-health/adapters-panel.tsx";
import { AlarmsPanel } from "../panels/alarm-list/alarms-panel.tsx";
import { ProcedurePanel } from "../panels/alarm-list/procedure-panel.tsx";
import { CommandsPanel } from "../panels/command-history/commands-panel.tsx";
import { EarlierButton } from "../panels/log/earlier-button.tsx";
import { LogPanel } from "../panels/log/log-panel.tsx";
import { LoopCards } from "../panels/loops/loop-cards.tsx";
import { LoopStrip } from "../panels/loops/loop-strip.tsx";
import { MapPanel } from "../panels/map/map-panel.tsx";
import { Notices } from "../panels/notices/notices.tsx";
import { OverridesPanel } from "../panels/overrides/overrides-panel.tsx";
import { TimelinePanel } from "../panels/timeline/timeline-panel.tsx";
import type { View } from "../state/url-state.ts";
import { HandoverView } from "./handover-view.tsx";
import { InstructView } from "./instruct-view.tsx";
import { RoutesView } from "./routes-view.tsx";
import { StationsView } from "./stations-view.tsx";

function MonitorView(props: PanelProps): VNode {
  const alarmed = useComputed(() => props.store.alarms.value.length > 0).value;
  return (
    <>
      <div class="overview">
        <Notices {...props} />
        <MapPanel {...props} />
      </div>
      <LoopCards {...props} />
      <TimelinePanel {...props} />
      {alarmed ? <AlarmsPanel {...props} brief /> : <LogPanel log={props.store.log} />}
    </>
  );
}

function OperateView(props: PanelProps): VNode {
  return (
    <>
      <LoopStrip {...props} />
      <AlarmsPanel {...props} />
      <ProcedurePanel {...props} />
      <ActionsPanel {...props} />
      <OverridesPanel {...props} />
      <CommandsPanel {...props} />
      <AdaptersPanel {...props} />
    </>
  );
}

export const VIEW_PANELS: Record<View, (props: PanelProps) => VNode> = {
  monitor: MonitorView,
  handover: HandoverView,
  stations: StationsView,
  routes: RoutesView,
  operate: OperateView,
  instruct: InstructView,
  events: (props) => (
    <LogPanel log={props.store.log}>
      <EarlierButton {...props} />
    </LogPanel>
  ),
  wall: MonitorView,
};
