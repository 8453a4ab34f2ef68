import { GSO_RADIUS_KM, worstGsoSeparationDeg, worstSeparationDeg } from "../orbit/gso-separation.ts";
import { dot, RAD_PER_DEG, subtract, unit, type Vector } from "../orbit/vector.ts";
import type { GroundPoint } from "./ground.ts";
import { holdersAt } from "./links.ts";
import { leastOf } from "./lowest.ts";
import { pairsOf, type Survey } from "./survey.ts";

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SETTLED_RAD = 1e-5;

/** The angle from a position to the part of the GSO arc above a place's horizon. Infinity if no part is. */
export function gsoAngleDeg({ positionKm, up }: GroundPoint, targetKm: Vector): number {
  const reach = Math.acos(dot(up, positionKm) / (GSO_RADIUS_KM * Math.hypot(up.x, up.y)));
  if (Number.isNaN(reach)) return Infinity;
  const line = unit(subtract(targetKm, positionKm));
  const cosineAt = (lon: number): number => {
    const x = GSO_RADIUS_KM * Math.cos(lon) - positionKm.x;
    const y = GSO_RADIUS_KM * Math.sin(lon) - positionKm.y;
    return (x * line.x + y * line.y - positionKm.z * line.z) / Math.sqrt(x * x + y * y + positionKm.z ** 2);
  };
  const meridian = Math.atan2(up.y, up.x);
  let [west, east] = [meridian - reach, meridian + reach];
  // The arc is nearest either at an end or at its one closest point, which a golden-section search finds.
  const atEnds = Math.max(cosineAt(west), cosineAt(east));
  let inner = west + GOLDEN * (east - west);
  let atInner = cosineAt(inner);
  while (east - west > SETTLED_RAD) {
    const westwards = inner - west > east - inner;
    const trial = westwards ? east - GOLDEN * (east - west) : west + GOLDEN * (east - west);
    const atTrial = cosineAt(trial);
    const better = atTrial > atInner;
    if (better === westwards) east = better ? inner : trial;
    else west = better ? inner : trial;
    if (better) inner = trial;
    atInner = Math.max(atInner, atTrial);
  }
  return Math.acos(Math.min(1, Math.max(atEnds, atInner))) / RAD_PER_DEG;
}

export interface GsoSeparation {
  readonly angleDeg: number;
  readonly loop: string;
  readonly timeMs: number;
}

/** The smallest angle between any holder and the visible GSO arc, from anywhere that sees the holder. */
export function gsoSeparation({ loops }: Survey): GsoSeparation | null {
  let worst: GsoSeparation | null = null;
  for (const { id, timesMs, holderAt } of loops) {
    const { timeMs, value } = leastOf(timesMs, holderAt, (state) => worstGsoSeparationDeg(state.positionKm));
    if (value < (worst?.angleDeg ?? 180) - 1e-4) worst = { angleDeg: value, loop: id, timeMs };
  }
  return worst;
}

export interface LoopSeparation {
  readonly loops: readonly [string, string];
  readonly angleDeg: number;
}

/** The smallest angle between the holders of two loops, from anywhere that sees both, for pairs that some place does. */
export function loopSeparations({ loops, timesMs }: Survey): LoopSeparation[] {
  return pairsOf(loops).flatMap(([first, second]): LoopSeparation[] => {
    const { value } = leastOf(timesMs, holdersAt(first, second), ([a, b]) =>
      worstSeparationDeg(a.positionKm, b.positionKm),
    );
    return value < 180 ? [{ loops: [first.id, second.id], angleDeg: value }] : [];
  });
}
