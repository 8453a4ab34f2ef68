import { useMemo } from "preact/hooks";
import { placeCountsOf, placesKeyOf, shownPlace } from "../../geometry/loop-place.ts";
import type { RunAtTime } from "../../geometry/map-state.ts";
import { latitudeText, longitudeText } from "../../wording/quantities.ts";

/** Where the map draws a loop, and how many places it has if that is not its only one. */
export function describeLoopPlace(now: RunAtTime, loop: string): string {
  const place = shownPlace(now.run.constellation, loop, now.timeMs);
  if (!place) return "no pass";
  const count = placeCountsOf(now).get(loop) ?? 1;
  const text = `${latitudeText(place.latDeg)} ${longitudeText(place.lonDeg)}`;
  return count > 1 ? `${text}, one of ${count} places` : text;
}

/** In the order of the constellation's loops. */
export function useLoopPlaces(now: RunAtTime): string[] {
  const { run } = now;
  return useMemo(
    () => run.constellation.loops.map(({ id }) => describeLoopPlace(now, id)),
    [run, placesKeyOf(now)],
  );
}
