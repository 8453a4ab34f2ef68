import "./views.css";
import type { VNode } from "preact";
import type { View } from "../address/address.ts";
import type { Desk } from "../feed/desk.ts";
import { HandoverView } from "../handover/handover-view.tsx";
import { EarlierButton } from "../log/earlier-button.tsx";
import { LogPanel } from "../log/log-panel.tsx";
import { RoutesView } from "../routes/routes-view.tsx";
import { StationsView } from "../stations/stations-view.tsx";
import { InstructView } from "./instruct-view.tsx";
import { MonitorView } from "./monitor-view.tsx";
import { OperateView } from "./operate-view.tsx";

export const VIEW_PANELS: Record<View, (desk: Desk) => VNode> = {
  monitor: MonitorView,
  handover: HandoverView,
  stations: StationsView,
  routes: RoutesView,
  operate: OperateView,
  instruct: InstructView,
  events: (desk) => (
    <LogPanel log={desk.feed.log}>
      <EarlierButton {...desk} />
    </LogPanel>
  ),
  wall: MonitorView,
};
