import { abridged } from "../../../shared/errors/input-error.ts";
import type { Constellation, Propagator } from "../../../shared/orbit/constellation.ts";
import { apexesOf, canLinger } from "../../../shared/orbit/find-loops.ts";
import {
  type FleetLayout,
  firstPasses,
  fleetConstellation,
} from "../../../shared/orbit/fleet-constellation.ts";
import { type FleetLoop, sideOf } from "../../../shared/orbit/fleet-loop.ts";
import { loopPlaces } from "../../../shared/orbit/loop-places.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { OpenConfig } from "./constellation-reader.ts";

const MAX_LISTED = 6;

function longitudesText(places: readonly { lonDeg: number }[]): string {
  const longitudes = [...new Set(places.map(({ lonDeg }) => Math.round(lonDeg) || 0))].sort((a, b) => a - b);
  const listed = longitudes.slice(0, MAX_LISTED).join(", ");
  return `lonDeg ${listed}${longitudes.length > MAX_LISTED ? " and more" : ""}`;
}

function warningOf(loop: FleetLoop, fleet: FleetLayout, constellation: Constellation): string | undefined {
  const members = fleet.satellites.filter(({ id }) => loop.satellites.includes(id));
  if (!members.every(canLinger)) return undefined;
  const passes = firstPasses(constellation, loop.id, fleet.epochMs, constellation.repeatS * SECOND_MS);
  if (loop.lonDeg === undefined) {
    const places = loopPlaces(constellation, passes);
    return places.length > 1
      ? `the passes of ${loop.id} lie at ${places.length} places far apart (${longitudesText(places)}), and only one ` +
          "of them is served at a time. To serve each, write loops: auto, or list a loop with its lonDeg for each place."
      : undefined;
  }
  if (passes.length > 0) return undefined;
  const elsewhere = members
    .slice(0, MAX_LISTED)
    .flatMap((satellite) => apexesOf(constellation, satellite, fleet.epochMs))
    .filter(({ latDeg }) => latDeg * sideOf(loop) > 0);
  return elsewhere.length > 0
    ? `no pass lies within ${loop.withinDeg}° of the lonDeg of ${loop.id} after ${isoTime(fleet.epochMs)}, so it stays dark. ` +
        `Its satellites' passes in the ${loop.hemisphere} lie at ${longitudesText(elsewhere)}.`
    : undefined;
}

/** Warns of a loop that is really several, and of one that is put where no satellite comes. */
export function warnOfLoopPlaces(
  fleet: FleetLayout,
  propagator: Propagator,
  { document, warn }: OpenConfig,
): void {
  const constellation = fleetConstellation(fleet, propagator);
  const warnings = fleet.loops.flatMap((loop, at) => {
    const warning = warningOf(loop, fleet, constellation);
    return warning ? `${document.placeOf(["constellation", "loops", at])}: ${warning}` : [];
  });
  abridged(warnings).forEach(warn);
}
