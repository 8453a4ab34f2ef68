import type { DarkKind, NextDark } from "../../../shared/protocol/dark-time.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { clockText, durationText } from "./quantities.ts";
import type { Tone } from "./states.ts";

/** Dark time that the plan knows of, as it stands at one instant. */
export interface KnownDark {
  /** `soon` is within the config's `warnAheadS`. */
  readonly phase: "later" | "soon" | "now";
  readonly fromMs: number;
  readonly untilMs: number | undefined;
  readonly kind: DarkKind;
  /** Completes "The loop is dark because …". */
  readonly cause: string;
}

export const DARK_TONES: Record<KnownDark["phase"], Tone> = { later: "plain", soon: "caution", now: "alarm" };

/** A plan that an earlier release stored has no `nextDark`, but still shows a gap between its holds. */
function gapIn({ time, holder, next }: EventOf<"plan">): NextDark | undefined {
  const from = holder?.end ?? time;
  if (!next || from >= next.start) return undefined;
  return { from, until: next.start, kind: "gap", cause: "no satellite is planned to hold it" };
}

export function knownDarkOf(plan: EventOf<"plan">, nowMs: number, warnAheadS: number): KnownDark | undefined {
  const dark = plan.nextDark ?? gapIn(plan);
  if (!dark) return undefined;
  const [fromMs, untilMs] = [Date.parse(dark.from), dark.until === null ? undefined : Date.parse(dark.until)];
  if (untilMs !== undefined && untilMs <= nowMs) return undefined;
  const phase = fromMs <= nowMs ? "now" : fromMs - nowMs <= warnAheadS * SECOND_MS ? "soon" : "later";
  return { phase, fromMs, untilMs, kind: dark.kind, cause: dark.cause };
}

/** Its length while it is to come, and its end while it lasts. */
export function darkLengthText({ phase, fromMs, untilMs }: KnownDark): string {
  if (untilMs === undefined) return "with no end in sight";
  return phase === "now" ? `until ${clockText(untilMs)}` : `for ${durationText(untilMs - fromMs)}`;
}

/**
 * Whether the dark time is counted down in place of the handover: when it is near, or when it comes first, so
 * that a countdown to the next holder would promise a lit loop.
 */
export function takesCountdown({ phase, fromMs }: KnownDark, { next }: EventOf<"plan">): boolean {
  return phase !== "later" || !next || fromMs <= Date.parse(next.start);
}
