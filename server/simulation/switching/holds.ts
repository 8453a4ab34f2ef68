import type { Pass } from "../../../shared/orbit/constellation.ts";
import type { Move } from "../../../shared/protocol/rules.ts";

/** The interval [startMs, endMs) during which a satellite is meant to carry a loop's traffic. */
export interface Hold {
  readonly loop: string;
  readonly satellite: string;
  readonly startMs: number;
  readonly endMs: number;
  /** The satellite's own pass, which a cover or a moved handover has stretched or cut to this. */
  readonly pass: Pass;
}

/** How far a hold may be stretched. */
interface Reach {
  earliestStartMs(hold: Hold): number;
  latestEndMs(hold: Hold): number;
}

/** A satellite that follows itself goes on in one hold, so that it has one window. */
export function joined(holds: readonly Hold[]): Hold[] {
  const all: Hold[] = [];
  for (const hold of holds) {
    const last = all.at(-1);
    if (last?.satellite === hold.satellite && last.endMs === hold.startMs)
      all[all.length - 1] = { ...last, endMs: hold.endMs };
    else all.push(hold);
  }
  return all;
}

/**
 * A loop's holds with one handover moved. The satellite that gains by it has all the time between, even if an outage
 * has since cut the other's pass into parts.
 */
export function moved(holds: Hold[], { plannedMs, toMs }: Move, reach: Reach): Hold[] {
  const holdAt = (timeMs: number): Hold | undefined =>
    holds.find(({ startMs, endMs }) => startMs <= timeMs && timeMs < endMs);
  const [outgoing, incoming] = [holdAt(plannedMs - 1), holdAt(plannedMs)];
  const gainer = toMs > plannedMs ? outgoing : incoming;
  const isStillPlanned = outgoing && incoming && outgoing !== incoming;
  if (!gainer || !(isStillPlanned || gainer.pass.standsIn)) return holds;
  // The move was checked when it was made, but the policy, a cover or an outage may have changed since.
  const startMs = Math.min(gainer.startMs, Math.max(toMs, reach.earliestStartMs(gainer)));
  const endMs = Math.max(gainer.endMs, Math.min(toMs, reach.latestEndMs(gainer)));
  const fitted = holds.map((hold) => {
    if (hold === gainer) return { ...hold, startMs, endMs };
    return hold.startMs < gainer.startMs
      ? { ...hold, endMs: Math.min(hold.endMs, startMs) }
      : { ...hold, startMs: Math.max(hold.startMs, endMs) };
  });
  return joined(fitted.filter((hold) => hold.startMs < hold.endMs));
}
