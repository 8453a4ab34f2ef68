import { passApex } from "./apex.ts";
import type { Pass, Propagator } from "./constellation.ts";
import { type Site, wrapLongitudeDeg } from "./earth.ts";

/** Passes whose apexes lie farther apart in longitude than this are not at one place. */
const SAME_PLACE_DEG = 45;

/**
 * The places at which a loop's passes lie, each as its apex that is farthest from the equator, from west to
 * east. A design's loop has one. A Molniya fleet that is taken as one loop has two, half the Earth apart.
 */
export function loopPlaces(propagator: Propagator, passes: readonly Pass[]): Site[] {
  const apexes = passes
    .flatMap((pass) => passApex(propagator, pass) ?? [])
    .sort((a, b) => Math.abs(b.latDeg) - Math.abs(a.latDeg));
  const places: Site[] = [];
  for (const apex of apexes) {
    const isNew = places.every(
      ({ lonDeg }) => Math.abs(wrapLongitudeDeg(apex.lonDeg - lonDeg)) > SAME_PLACE_DEG,
    );
    if (isNew) places.push(apex);
  }
  return places.sort((a, b) => a.lonDeg - b.lonDeg);
}
