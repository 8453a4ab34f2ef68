import type { VNode } from "preact";
import { HOUR_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { select, selected } from "../address/selection.ts";
import type { Desk } from "../feed/desk.ts";
import { usePlan } from "../feed/use-plan.ts";
import { shortcut } from "../keyboard/shortcuts.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { counted } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";
import { LaneChart } from "./lane-chart.tsx";
import { type Lane, laneOf } from "./lanes.ts";
import { around, rangeOf, type TimeWindow, windowOf } from "./time-window.ts";
import { useObserved } from "./use-observed.ts";
import { ZoomButtons } from "./zoom-buttons.tsx";

const USUAL_DWELLS = 3;

function show({ spanMs, centreMs }: TimeWindow): void {
  select({ spanMs: String(Math.round(spanMs)), at: centreMs === undefined ? undefined : isoTime(centreMs) });
}

function summarise(lanes: readonly Lane[]): Status | undefined {
  const bars = lanes.flatMap(({ observed }) => observed);
  const count = (state: string): number => bars.filter((bar) => bar.state === state).length;
  const [gaps, overlaps] = [count("dark"), count("overlap")];
  if (gaps + overlaps === 0) return undefined;
  const parts = [gaps > 0 && counted(gaps, "gap"), overlaps > 0 && counted(overlaps, "overlap")];
  return { text: `${parts.filter(Boolean).join(", ")} in view`, tone: "plain" };
}

export function TimelinePanel(desk: Desk): VNode {
  const { feed, run } = desk;
  const nowMs = feed.timeMs.value;
  const usualMs = Math.ceil((USUAL_DWELLS * run.constellation.dwellS * SECOND_MS) / HOUR_MS) * HOUR_MS;
  const window = windowOf(selected("spanMs"), selected("at"), usualMs);
  const range = rangeOf(window, nowMs);
  const plan = usePlan(desk, range);
  const { byLoop, note } = useObserved(desk, range);
  const lanes = run.constellation.loops.map(({ id }) => laneOf(id, byLoop.get(id) ?? [], plan, range, nowMs));

  const flaws = [...byLoop.values()]
    .flatMap((spans) => spans.filter(({ state }) => state === "dark" || state === "overlap"))
    .map((span) => ({ ...around(span), startMs: span.startMs }))
    .sort((a, b) => (a.centreMs ?? 0) - (b.centreMs ?? 0));
  const hereMs = window.centreMs ?? Infinity;
  // The URL holds whole milliseconds.
  const earlier = flaws.findLast(({ centreMs = 0 }) => centreMs < hereMs - 1);
  const later = flaws.find(({ centreMs = 0 }) => centreMs > hereMs + 1);
  const summary = summarise(lanes);

  const tools = (
    <>
      {summary && <StatusText {...summary} />}
      <span class="buttons">
        <button
          type="button"
          {...shortcut("earlierGap")}
          disabled={!earlier}
          onClick={() => earlier && show(earlier)}
        >
          Earlier gap
        </button>
        <button
          type="button"
          {...shortcut("laterGap")}
          disabled={!later}
          onClick={() => later && show(later)}
        >
          Later gap
        </button>
      </span>
      <ZoomButtons window={window} onWindow={show} />
      <button
        type="button"
        {...shortcut("now")}
        class={window.centreMs === undefined ? undefined : "primary"}
        onClick={() => select({ spanMs: undefined, at: undefined })}
      >
        Now
      </button>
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
