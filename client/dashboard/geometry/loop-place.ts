import type { Place } from "../../../shared/analysis/ground.ts";
import { passApex } from "../../../shared/orbit/apex.ts";
import type { Constellation, Pass } from "../../../shared/orbit/constellation.ts";
import { loopPlaces } from "../../../shared/orbit/loop-places.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type RunAtTime, repeatIndexOf } from "./map-state.ts";

/** Enough to show that a loop has several places, in a fleet that has hundreds of passes a day. */
const MAX_PASSES = 24;

const placeCounts = new WeakMap<LoadedScene, { repeat: number; counts: ReadonlyMap<string, number> }>();

function passesAhead(constellation: Constellation, loop: string, timeMs: number): Pass[] {
  return constellation.passesOf(loop, timeMs, timeMs + constellation.repeatS * SECOND_MS);
}

/** The pass that stands for a loop in every picture: the one under way, or else the next. */
export function shownPass(constellation: Constellation, loop: string, timeMs: number): Pass | undefined {
  // An imported fleet may leave a loop without a holder for a while.
  return constellation.passesOf(loop, timeMs, timeMs)[0] ?? passesAhead(constellation, loop, timeMs)[0];
}

export function shownPlace(constellation: Constellation, loop: string, timeMs: number): Place | undefined {
  const pass = shownPass(constellation, loop, timeMs);
  return pass && passApex(constellation, pass);
}

/** How many places each loop has. It is worked out once for each repeat of the ground track. */
export function placeCountsOf(now: RunAtTime): ReadonlyMap<string, number> {
  const { run, timeMs } = now;
  const repeat = repeatIndexOf(now);
  const known = placeCounts.get(run);
  if (known?.repeat === repeat) return known.counts;
  const { constellation } = run;
  const counts = new Map(
    constellation.loops.map(({ id }) => {
      const passes = passesAhead(constellation, id, timeMs).slice(0, MAX_PASSES);
      return [id, loopPlaces(constellation, passes).length];
    }),
  );
  placeCounts.set(run, { repeat, counts });
  return counts;
}

/** Changes when the loops must be placed anew: as orbits drift, and with each pass of a loop that has several places. */
export function placesKeyOf(now: RunAtTime): string {
  const passes = [...placeCountsOf(now)].flatMap(([loop, count]) =>
    count > 1 ? [shownPass(now.run.constellation, loop, now.timeMs)?.entryMs] : [],
  );
  return [repeatIndexOf(now), ...passes].join();
}
