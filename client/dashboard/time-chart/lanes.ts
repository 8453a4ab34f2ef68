import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { OccupancyState } from "../../../shared/protocol/vocabulary.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import type { ObservedSpan } from "../state/occupancy-record.ts";
import type { Hold, PlanAnswer } from "../state/use-plan.ts";
import { EVIDENCE_WORDS } from "../wording/evidence.ts";
import { durationText, instantText, preciseText } from "../wording/quantities.ts";

export type Period = Pick<Hold, "startMs" | "endMs">;

export interface Bar extends Period {
  readonly state: OccupancyState;
  readonly text: string;
  /** Of an observed bar, if it was recorded. */
  readonly evidence?: Evidence;
}

export interface TimelineLane {
  readonly name: string;
  readonly observed: readonly Bar[];
  /** The holds, and then the gaps and overlaps that are planned between their windows. */
  readonly planned: readonly Bar[];
}

export function touches({ startMs, endMs }: Period, { fromMs, toMs }: Interval): boolean {
  return endMs >= fromMs && startMs <= toMs;
}

/**
 * The server's history up to where the page's own record starts, and then that record. Spans that differ in
 * nothing are joined: an overlap is reported again when its traffic changes hands.
 */
export function joinSpans(history: readonly ObservedSpan[], record: readonly ObservedSpan[]): ObservedSpan[] {
  const recordMs = record[0]?.startMs ?? Infinity;
  const before = history
    .filter(({ startMs, endMs }) => startMs < recordMs && startMs < endMs)
    .map((span) => ({ ...span, endMs: Math.min(span.endMs, recordMs) }));
  const joined: ObservedSpan[] = [];
  for (const span of [...before, ...record]) {
    const last = joined.at(-1);
    const goesOn =
      last?.endMs === span.startMs &&
      last.state === span.state &&
      (last.evidence === span.evidence || span.state === "unknown") &&
      `${last.transmitters}` === `${span.transmitters}`;
    if (goesOn) joined.pop();
    joined.push(goesOn ? { ...span, startMs: last.startMs } : span);
  }
  return joined;
}

/** Where, within a range, one loop's windows leave no transmitter on, or more than one. */
export function plannedAnomalies(windows: readonly Hold[], { fromMs, toMs }: Interval): Bar[] {
  const edges = windows
    .flatMap(({ startMs, endMs }) => [
      { timeMs: startMs, change: 1 },
      { timeMs: endMs, change: -1 },
    ])
    .sort((a, b) => a.timeMs - b.timeMs);
  const anomalies: Bar[] = [];
  let on = 0;
  let startMs = fromMs;
  for (const { timeMs, change } of [...edges, { timeMs: toMs, change: 0 }]) {
    const endMs = Math.min(timeMs, toMs);
    const state = on === 0 ? "dark" : "overlap";
    if (endMs > startMs && on !== 1) anomalies.push({ startMs, endMs, state, text: `planned ${state}` });
    startMs = Math.max(startMs, endMs);
    on += change;
  }
  return anomalies;
}

function observedBar({ startMs, endMs, state, transmitters, evidence }: ObservedSpan): Bar {
  return { startMs, endMs, state, evidence, text: transmitters.join(" + ") || state };
}

export function plannedBar({ startMs, endMs, satellite }: Hold): Bar {
  return { startMs, endMs, state: "lit", text: satellite };
}

/** The plan is that of the present rules, so its gaps are shown only from now on. */
export function laneOf(
  loop: string,
  observed: readonly ObservedSpan[],
  plan: PlanAnswer,
  range: Interval,
  nowMs: number,
): TimelineLane {
  const { holds, windows } = plan;
  const ofLoop = (hold: Hold): boolean => hold.loop === loop;
  const anomalies = windows
    ? plannedAnomalies(windows.list.filter(ofLoop), { ...windows, fromMs: Math.max(windows.fromMs, nowMs) })
    : [];
  return {
    name: loop,
    observed: observed.filter((span) => touches(span, range)).map(observedBar),
    planned: [...holds.filter(ofLoop).map(plannedBar), ...anomalies].filter((bar) => touches(bar, range)),
  };
}

export function describeBar(lane: TimelineLane, bar: Bar): string {
  const observed = lane.observed.includes(bar);
  const what =
    bar.state === "lit"
      ? `${bar.text} ${observed ? "on" : "planned"}`
      : observed && bar.state === "overlap"
        ? `overlap of ${bar.text}`
        : bar.text;
  const from = `${instantText(bar.startMs).slice(0, 10)} ${preciseText(bar.startMs)}`;
  const evidence = bar.evidence && bar.state !== "unknown" ? ` (${EVIDENCE_WORDS[bar.evidence]})` : "";
  return `${lane.name}: ${what}${evidence} for ${durationText(bar.endMs - bar.startMs)}, ${from} to ${preciseText(bar.endMs)}`;
}
