import type { Board } from "../../../../shared/protocol/board.ts";
import { MINUTE_MS } from "../../../../shared/time/units.ts";
import type { HandoverOutcome } from "../../state/recent-activity.ts";
import { type Hold, holdsOn } from "../../state/use-plan.ts";

export interface Handover {
  readonly loop: string;
  readonly outgoing: string;
  readonly incoming: string;
  /** When the outgoing hold ends. It is before `timeMs` where a fleet leaves a gap between its passes. */
  readonly endMs: number;
  /** When the incoming hold starts. */
  readonly timeMs: number;
  readonly outcome?: HandoverOutcome;
}

/** A handover stays in the close-up for this long after it, so that one can read how it went. */
const LINGER_MS = 10 * MINUTE_MS;

function plannedMsOf(outcome: HandoverOutcome): number {
  return Date.parse(outcome.type === "handover" ? outcome.time : outcome.planned);
}

/** The loop whose handover is nearest in time, counting one that has just been. Among equals, one that is not lit. */
export function loopToWatch(board: Board, nowMs: number): string | undefined {
  const isLit = (id: string): boolean =>
    board.occupancy.some(({ loop, state }) => loop === id && state === "lit");
  return holdsOn(board)
    .map(({ loop, startMs }) => ({ loop, inMs: startMs - nowMs }))
    .filter(({ inMs }) => inMs > -LINGER_MS)
    .sort((a, b) => Math.abs(a.inMs) - Math.abs(b.inMs) || +isLit(a.loop) - +isLit(b.loop))[0]?.loop;
}

/** One loop's handovers, planned and reported, in order. */
export function handoversOf(
  loop: string,
  holds: readonly Hold[],
  outcomes: readonly HandoverOutcome[],
): Handover[] {
  const byTime = new Map<number, Handover>();
  const own = holds.filter((hold) => hold.loop === loop).sort((a, b) => a.startMs - b.startMs);
  for (const [index, { satellite: incoming, startMs: timeMs }] of own.entries()) {
    const before = own[index - 1];
    if (before && (before.satellite !== incoming || before.endMs < timeMs)) {
      byTime.set(timeMs, { loop, outgoing: before.satellite, incoming, endMs: before.endMs, timeMs });
    }
  }
  for (const outcome of outcomes.filter((candidate) => candidate.loop === loop)) {
    const { outgoing, incoming } = outcome;
    const timeMs = plannedMsOf(outcome);
    const endMs = byTime.get(timeMs)?.endMs ?? timeMs;
    byTime.set(timeMs, { loop, outgoing, incoming, endMs, timeMs, outcome });
  }
  return [...byTime.values()].sort((a, b) => a.timeMs - b.timeMs);
}

/** The one nearest to the time that the user chose. Without one, that which has just been, or else the next. */
export function chooseHandover(
  all: readonly Handover[],
  nowMs: number,
  chosenMs?: number,
): Handover | undefined {
  const candidates = chosenMs === undefined ? all.filter(({ timeMs }) => timeMs > nowMs - LINGER_MS) : all;
  const awayMs = ({ timeMs }: Handover): number => Math.abs(timeMs - (chosenMs ?? nowMs));
  return candidates.toSorted((a, b) => awayMs(a) - awayMs(b))[0];
}
