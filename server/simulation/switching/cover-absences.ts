import type { Absence } from "../../../shared/orbit/absences.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { FleetLoop } from "../../../shared/orbit/fleet-loop.ts";
import type { Cover } from "../../../shared/protocol/rules.ts";

/**
 * A loop that is a place may have more satellites at hand than the two neighbours of a pass. So there a covered
 * satellite is simply absent, until the end of the pass in which it is released, and any of the others stands in.
 */
export function coverAbsences(
  covers: readonly Cover[],
  loops: readonly FleetLoop[],
  { passesOf }: Constellation,
): Absence[] {
  return covers.flatMap(({ satellite, fromMs, untilMs }) => {
    const places = loops.filter(
      ({ lonDeg, satellites }) => lonDeg !== undefined && satellites.includes(satellite),
    );
    if (places.length === 0) return [];
    const passes = untilMs === null ? [] : places.flatMap(({ id }) => passesOf(id, untilMs, untilMs));
    const backMs =
      passes.find((pass) => pass.satellite === satellite)?.exitMs ?? Math.ceil(untilMs ?? Infinity);
    return { target: satellite, fromMs: Math.floor(fromMs), untilMs: backMs };
  });
}
