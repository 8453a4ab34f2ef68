import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { Panel } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import type { PlanAnswer } from "../../state/use-plan.ts";
import { LaneChart } from "../../time-chart/lane-chart.tsx";
import { laneOf, plannedBar, type TimelineLane, touches } from "../../time-chart/lanes.ts";
import { rangeOf, type TimeWindow } from "../../time-chart/time-window.ts";
import { useObserved } from "../../time-chart/use-observed.ts";
import { ZoomButtons } from "../../time-chart/zoom-buttons.tsx";
import { describeGap, handoverTone, isNominal } from "../../wording/describe-event.ts";
import { withEvidence } from "../../wording/evidence.ts";
import { clockText, durationText, spanText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";
import type { HandoverProps } from "./approach-panel.tsx";
import type { Handover } from "./handovers.ts";

const USUAL_SPAN_MS = 30 * SECOND_MS;

function verdictOf({ outcome, endMs, timeMs }: Handover, toleranceS: number, nowMs: number): Status {
  const limit = spanText(toleranceS * SECOND_MS);
  if (!outcome && endMs < timeMs && timeMs > nowMs)
    return {
      tone: "caution",
      text: `The plan leaves the loop dark for ${durationText(timeMs - endMs)}, from ${clockText(endMs)}.`,
    };
  if (!outcome)
    return timeMs > nowMs
      ? { tone: "plain", text: `Still to come. The switch error may be up to ${limit}.` }
      : { tone: "unknown", text: "No report of this handover." };
  if (outcome.type === "handover-failed") return { tone: "alarm", text: `Failed: ${outcome.reason}` };
  const nominal = isNominal(outcome.switchErrorMs, toleranceS);
  const text = `Switch error ${spanText(outcome.switchErrorMs)}, ${nominal ? "within" : "beyond"} ${limit}; ${describeGap(outcome.gapMs)}`;
  return withEvidence({ tone: handoverTone(outcome, toleranceS), text }, outcome.evidence);
}

/** The instant itself: each payload's window against what it reported, and what that left in the loop. */
export function SwitchPanel({ plan, handover, store, run }: HandoverProps & { plan: PlanAnswer }): VNode {
  const { loop, outgoing, incoming, endMs, timeMs, outcome } = handover;
  const nowMs = store.timeMs.value;
  const [chosen, choose] = useState<TimeWindow | undefined>(undefined);
  const missMs =
    outcome?.type === "handover" ? Math.max(Math.abs(outcome.gapMs), Math.abs(outcome.switchErrorMs)) : 0;
  const window = chosen ?? {
    centreMs: (endMs + timeMs) / 2,
    spanMs: Math.max(missMs > 0 ? 6 * missMs : USUAL_SPAN_MS, 3 * (timeMs - endMs), 20),
  };
  const range = rangeOf(window, nowMs);
  const { byLoop, note } = useObserved(store, range);
  const spans = byLoop.get(loop) ?? [];
  const laneFor = (satellite: string): TimelineLane => ({
    name: satellite,
    observed: spans
      .filter((span) => span.transmitters.includes(satellite) && touches(span, range))
      .map(({ startMs, endMs, evidence }) => ({ startMs, endMs, evidence, state: "lit", text: "on" })),
    planned: (plan.windows?.list ?? plan.holds)
      .filter((hold) => hold.loop === loop && hold.satellite === satellite && touches(hold, range))
      .map((hold) => ({ ...plannedBar(hold), text: "window" })),
  });
  return (
    <Panel title="Switch" area="switch" tools={<ZoomButtons window={window} onWindow={choose} />}>
      <p class="outcome">
        <StatusText {...verdictOf(handover, run.scene.switching.toleranceS, nowMs)} />
      </p>
      <LaneChart
        lanes={[...[...new Set([outgoing, incoming])].map(laneFor), laneOf(loop, spans, plan, range, nowMs)]}
        window={window}
        nowMs={nowMs}
        label={`${outgoing}, ${incoming} and ${loop} around the handover`}
        note={note}
        onWindow={choose}
      />
    </Panel>
  );
}
