import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { AlarmsPanel } from "../alarms/alarms-panel.tsx";
import type { Desk } from "../feed/desk.ts";
import { LogPanel } from "../log/log-panel.tsx";
import { LoopCards } from "../loops/loop-cards.tsx";
import { MapPanel } from "../map/map-panel.tsx";
import { TimelinePanel } from "../timeline/timeline-panel.tsx";

export function MonitorView(desk: Desk): VNode {
  const alarmed = useComputed(() => desk.feed.alarms.value.length > 0).value;
  return (
    <>
      <MapPanel {...desk} />
      <LoopCards {...desk} />
      <TimelinePanel {...desk} />
      {alarmed ? <AlarmsPanel {...desk} brief /> : <LogPanel log={desk.feed.log} />}
    </>
  );
}
