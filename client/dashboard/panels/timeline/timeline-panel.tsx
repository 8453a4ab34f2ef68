import type { VNode } from "preact";
import { HOUR_MS, isoTime, SECOND_MS } from "../../../../shared/time/units.ts";
import { Button } from "../../controls/button.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { select, selected } from "../../state/selection.ts";
import { usePlan } from "../../state/use-plan.ts";
import { LaneChart } from "../../time-chart/lane-chart.tsx";
import { laneOf, type TimelineLane } from "../../time-chart/lanes.ts";
import { around, rangeOf, type TimeWindow, windowOf } from "../../time-chart/time-window.ts";
import { useObserved } from "../../time-chart/use-observed.ts";
import { ZoomButtons } from "../../time-chart/zoom-buttons.tsx";
import { counted } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";

const USUAL_DWELLS = 3;
const ANOMALY_NOUNS = { unknown: "unknown span", dark: "gap", overlap: "overlap" };

function show({ spanMs, centreMs }: TimeWindow): void {
  select({ spanMs: String(Math.round(spanMs)), at: centreMs === undefined ? undefined : isoTime(centreMs) });
}

function summarise(lanes: readonly TimelineLane[]): Status | undefined {
  const bars = lanes.flatMap(({ observed }) => observed);
  const count = (state: string): number => bars.filter((bar) => bar.state === state).length;
  const parts = Object.entries(ANOMALY_NOUNS).flatMap(([state, noun]) =>
    count(state) > 0 ? counted(count(state), noun) : [],
  );
  return parts.length > 0 ? { text: `${parts.join(", ")} in view`, tone: "plain" } : undefined;
}

export function TimelinePanel({ store, run }: PanelProps): VNode {
  const nowMs = store.timeMs.value;
  const usualMs = Math.ceil((USUAL_DWELLS * run.constellation.dwellS * SECOND_MS) / HOUR_MS) * HOUR_MS;
  const window = windowOf(selected("spanMs"), selected("at"), usualMs);
  const range = rangeOf(window, nowMs);
  const plan = usePlan(store, range);
  const { byLoop, note } = useObserved(store, range);
  const lanes = run.constellation.loops.map(({ id }) => laneOf(id, byLoop.get(id) ?? [], plan, range, nowMs));

  const anomalies = [...byLoop.values()]
    .flatMap((spans) => spans.filter(({ state }) => state !== "lit"))
    .map(around)
    .sort((a, b) => (a.centreMs ?? 0) - (b.centreMs ?? 0));
  const hereMs = window.centreMs ?? Infinity;
  // The URL holds whole milliseconds.
  const earlier = anomalies.findLast(({ centreMs = 0 }) => centreMs < hereMs - 1);
  const later = anomalies.find(({ centreMs = 0 }) => centreMs > hereMs + 1);
  const summary = summarise(lanes);

  const tools = (
    <>
      {summary && <StatusText {...summary} />}
      <span class="buttons">
        <Button shortcut="earlierGap" disabled={!earlier} onClick={() => earlier && show(earlier)}>
          Earlier gap
        </Button>
        <Button shortcut="laterGap" disabled={!later} onClick={() => later && show(later)}>
          Later gap
        </Button>
      </span>
      <ZoomButtons window={window} onWindow={show} />
      <Button
        shortcut="now"
        class={window.centreMs === undefined ? undefined : "primary"}
        onClick={() => select({ spanMs: undefined, at: undefined })}
      >
        Now
      </Button>
    </>
  );
  const away =
    window.centreMs === undefined
      ? undefined
      : `${isoTime(window.centreMs).slice(0, 10)}. Not following the present.`;
  return (
    <Panel title="Timeline" area="timeline" tools={tools}>
      <LaneChart
        lanes={lanes}
        window={window}
        nowMs={nowMs}
        label={`Occupancy of each loop, observed and planned: ${summary?.text ?? "no gap or overlap in view"}`}
        note={plan.note ?? note ?? away}
        onWindow={show}
      />
    </Panel>
  );
}
