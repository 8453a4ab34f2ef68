import { pairsOf } from "../../../shared/analysis/survey.ts";
import { EQUATORIAL_RADIUS_KM } from "../../../shared/orbit/earth.ts";
import { add, dot, length, scale, subtract, type Vector } from "../../../shared/orbit/vector.ts";
import { carrierOf, type Moment } from "./moment.ts";

export interface Link {
  readonly name: string;
  readonly ends: readonly [Vector, Vector];
  /** Neither down nor out of service. */
  readonly usable: boolean;
}

/** The name of each pair of loops, as the server spells it. */
export function linkNames(loops: readonly { id: string }[]): string[] {
  return pairsOf(loops).map(([a, b]) => `${a.id}-${b.id}`);
}

/** How near the straight line between two points comes to the Earth's centre. */
export function nearestRadiusKm(start: Vector, end: Vector): number {
  const line = subtract(end, start);
  const share = Math.min(1, Math.max(0, -dot(start, line) / dot(line, line) || 0));
  return length(add(start, scale(line, share)));
}

/** The links between lit loops that clear the Earth. */
export function linksOf(moment: Moment): Link[] {
  const { run, board } = moment;
  const clearKm = EQUATORIAL_RADIUS_KM + run.scene.routing.linkClearanceKm;
  const carriers = run.constellation.loops.map(({ id }) => ({ id, at: carrierOf(moment, id) }));
  return pairsOf(carriers).flatMap(([a, b]): Link[] => {
    if (!a.at || !b.at || nearestRadiusKm(a.at, b.at) < clearKm) return [];
    const name = `${a.id}-${b.id}`;
    return [{ name, ends: [a.at, b.at], usable: ![...board.rules.out, ...board.linksDown].includes(name) }];
  });
}
