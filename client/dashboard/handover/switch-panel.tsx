import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Plan } from "../feed/use-plan.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { LaneChart } from "../timeline/lane-chart.tsx";
import { type Lane, laneOf, plannedBar, touches } from "../timeline/lanes.ts";
import { rangeOf, type TimeWindow } from "../timeline/time-window.ts";
import { useObserved } from "../timeline/use-observed.ts";
import { ZoomButtons } from "../timeline/zoom-buttons.tsx";
import { describeGap, isNominal } from "../wording/describe-event.ts";
import { spanText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";
import type { CloseUpProps } from "./approach-panel.tsx";
import type { Handover } from "./handovers.ts";

const USUAL_SPAN_MS = 30 * SECOND_MS;

function verdictOf({ outcome, timeMs }: Handover, toleranceS: number, nowMs: number): Status {
  const limit = spanText(toleranceS * SECOND_MS);
  if (!outcome)
    return timeMs > nowMs
      ? { tone: "plain", text: `Still to come. The switch error may be up to ${limit}.` }
      : { tone: "unknown", text: "No report of this handover." };
  if (outcome.type === "handover-failed") return { tone: "alarm", text: `Failed: ${outcome.reason}` };
  const nominal = isNominal(outcome.switchErrorMs, toleranceS);
  return {
    tone: nominal ? "good" : "caution",
    text: `Switch error ${spanText(outcome.switchErrorMs)}, ${nominal ? "within" : "beyond"} ${limit}; ${describeGap(outcome.gapMs)}.`,
  };
}

/** The instant itself: each payload's window against what it reported, and what that left in the loop. */
export function SwitchPanel({ plan, handover, ...desk }: CloseUpProps & { plan: Plan }): VNode {
  const { loop, outgoing, incoming, endMs, timeMs, outcome } = handover;
  const nowMs = desk.feed.timeMs.value;
  const [chosen, choose] = useState<TimeWindow | undefined>(undefined);
  const missMs =
    outcome?.type === "handover" ? Math.max(Math.abs(outcome.gapMs), Math.abs(outcome.switchErrorMs)) : 0;
  const window = chosen ?? {
    centreMs: (endMs + timeMs) / 2,
    spanMs: Math.max(missMs > 0 ? 6 * missMs : USUAL_SPAN_MS, 3 * (timeMs - endMs), 20),
  };
  const range = rangeOf(window, nowMs);
  const { byLoop, note } = useObserved(desk, range);
  const spans = byLoop.get(loop) ?? [];
  const laneFor = (satellite: string): Lane => ({
    name: satellite,
    observed: spans
      .filter((span) => span.transmitters.includes(satellite) && touches(span, range))
      .map(({ startMs, endMs }) => ({ startMs, endMs, state: "lit", text: "on" })),
    planned: (plan.windows?.list ?? plan.holds)
      .filter((hold) => hold.loop === loop && hold.satellite === satellite && touches(hold, range))
      .map((hold) => ({ ...plannedBar(hold), text: "window" })),
  });
  return (
    <Panel title="Switch" area="switch" tools={<ZoomButtons window={window} onWindow={choose} />}>
      <p class="outcome">
        <StatusText {...verdictOf(handover, desk.run.scene.switching.toleranceS, nowMs)} />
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
