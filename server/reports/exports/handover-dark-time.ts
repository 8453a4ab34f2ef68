import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { DARK_HORIZON_MS } from "../../../shared/protocol/dark-time.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { lossIn, whyOff, whyUnheld } from "../../simulation/switching/known-dark.ts";
import type { Plan } from "../../simulation/switching/plan.ts";
import type { HandoverRow } from "./handovers.ts";

export interface ScheduleRow extends HandoverRow {
  /** The rows of a loop share its dark time out between them. Null for a gap with no end in sight. */
  readonly darkS: number | null;
  readonly cause: string | null;
}

/** It is looked for to the end of the schedule, and at least as far as a run looks ahead. */
function nextEntryMs({ passesOf }: Constellation, loop: string, fromMs: number, toMs: number): number {
  for (let timeMs = fromMs; timeMs <= toMs; timeMs += DARK_HORIZON_MS) {
    const [pass] = passesOf(loop, timeMs, timeMs + DARK_HORIZON_MS);
    if (pass) return pass.entryMs;
  }
  return Infinity;
}

function darkAt(plan: Plan, { loop, time }: HandoverRow, toMs: number): Pick<ScheduleRow, "darkS" | "cause"> {
  const { served: constellation } = plan;
  const timeMs = Date.parse(time);
  const holds = constellation.passesOf(loop, timeMs - 1, timeMs).map((pass) => plan.holdOf(pass));
  const outgoing = holds.find(({ pass }) => pass.exitMs === timeMs);
  const incoming = holds.find(({ pass }) => pass.entryMs === timeMs);
  // A pass that is refused whole is counted where it begins.
  const refusal = incoming && whyOff(plan, incoming);
  const fromMs = outgoing && !whyOff(plan, outgoing) ? plan.onTimeOf(outgoing).endMs : timeMs;
  const untilMs = incoming
    ? refusal
      ? incoming.pass.exitMs
      : plan.onTimeOf(incoming).startMs
    : nextEntryMs(constellation, loop, timeMs, toMs);
  if (untilMs <= fromMs) return { darkS: 0, cause: null };
  const darkS = untilMs < Infinity ? (untilMs - fromMs) / SECOND_MS : null;
  if (refusal) return { darkS, cause: refusal.cause + lossIn(plan, loop, timeMs, untilMs) };
  const [leftMs, heldMs] = [outgoing?.endMs ?? timeMs, incoming?.startMs ?? timeMs + 1];
  return {
    darkS,
    cause: leftMs < heldMs ? whyUnheld(plan, loop, leftMs, heldMs).cause : "the policy has a guard",
  };
}

/** Each handover with the dark time that the plan has at it. */
export function* withDarkTime(plan: Plan, rows: Iterable<HandoverRow>, toMs: number): Generator<ScheduleRow> {
  for (const row of rows) yield { ...row, ...darkAt(plan, row, toMs) };
}
