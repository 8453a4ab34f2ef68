import type { Board } from "../../../shared/protocol/board.ts";
import { DARK_TONES, darkLengthText, type KnownDark, knownDarkOf, takesCountdown } from "./known-dark.ts";
import { capitalised, counted } from "./quantities.ts";
import type { Status } from "./states.ts";

const MAX_NAMED_LOOPS = 3;

export interface NextChange extends Status {
  /** What is counted down to, after `text`. */
  readonly timeMs?: number;
  /** The length and the cause of dark time. */
  readonly detail?: string;
}

interface Change {
  readonly loop: string;
  readonly timeMs: number;
  /** Without it, the change is a handover. */
  readonly dark?: KnownDark;
}

function subjectOf(changes: readonly Change[], one: string, several: string): string {
  const loops = changes.map(({ loop }) => loop);
  const who = loops.length > MAX_NAMED_LOOPS ? counted(loops.length, "loop") : loops.join(", ");
  return `${who} ${loops.length === 1 ? one : several}`;
}

function describeDark(changes: readonly Change[], dark: KnownDark): NextChange {
  const causes = [...new Set(changes.map((change) => change.dark?.cause))].join("; ");
  const detail = `${capitalised(darkLengthText(dark))}, because ${causes}`;
  const both = { tone: DARK_TONES[dark.phase], detail };
  if (dark.phase !== "now")
    return { ...both, text: `${subjectOf(changes, "goes", "go")} dark in`, timeMs: dark.fromMs };
  const text = `${subjectOf(changes, "is", "are")} planned dark${dark.untilMs === undefined ? "" : " for"}`;
  return { ...both, text, timeMs: dark.untilMs };
}

/**
 * What the wall counts down to, with all the loops that share it: dark time that is near, or else dark time that
 * is under way, or else whichever handover or dark time is first.
 */
export function nextChangeOf(
  plans: Board["plans"],
  nowMs: number,
  warnAheadS: number,
): NextChange | undefined {
  const changes = plans.flatMap((plan): Change | [] => {
    const { loop, next } = plan;
    const dark = knownDarkOf(plan, nowMs, warnAheadS);
    if (dark && takesCountdown(dark, plan))
      return { loop, dark, timeMs: dark.phase === "now" ? (dark.untilMs ?? Number.MAX_VALUE) : dark.fromMs };
    return next ? { loop, timeMs: Date.parse(next.start) } : [];
  });
  const rank = ({ dark }: Change): number => (dark?.phase === "soon" ? 0 : dark?.phase === "now" ? 1 : 2);
  const [first] = changes.toSorted((a, b) => rank(a) - rank(b) || a.timeMs - b.timeMs || +!a.dark - +!b.dark);
  if (!first) return undefined;
  const alike = changes.filter(
    ({ timeMs, dark }) =>
      timeMs === first.timeMs && dark?.phase === first.dark?.phase && dark?.untilMs === first.dark?.untilMs,
  );
  if (first.dark) return describeDark(alike, first.dark);
  return { text: `${subjectOf(alike, "hands", "hand")} over in`, tone: "plain", timeMs: first.timeMs };
}
