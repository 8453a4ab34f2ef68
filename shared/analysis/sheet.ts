import { type Design, deriveDesign } from "../orbit/design.ts";
import { MU_KM3_S2, PAPER_RADIUS_KM, SIDEREAL_DAY_S, wrapLongitudeDeg } from "../orbit/earth.ts";
import { siderealAngleRad } from "../orbit/teme.ts";
import { RAD_PER_DEG } from "../orbit/vector.ts";
import type { ElementSet } from "../protocol/elements.ts";
import type { DesignOrbits, Orbits } from "../protocol/orbits.ts";
import { DAY_MS, SECOND_MS } from "../time/units.ts";

/** Classical elements in TEME. Under SGP4 they are its mean elements. */
export interface Elements {
  readonly epochMs: number;
  readonly semiMajorAxisKm: number;
  readonly eccentricity: number;
  readonly inclinationDeg: number;
  readonly raanDeg: number;
  readonly argPerigeeDeg: number;
  readonly meanAnomalyDeg: number;
}

export interface SheetSatellite {
  readonly id: string;
  /** The paper's `an`: the Earth-fixed longitude of the last ascending node. Null in an imported fleet. */
  readonly nodeLonDeg: number | null;
  /** The paper's `ma`. In an imported fleet, that of the elements. */
  readonly meanAnomalyDeg: number;
  /** Its orbital plane, counted from 1. Null in an imported fleet. */
  readonly plane: number | null;
  readonly elements: Elements;
}

/** What the orbits are. For an imported fleet the figures are means, and those of a design are null. */
export interface OrbitSheet {
  readonly inclinationDeg: number;
  /** Above the paper's sphere. */
  readonly altitudeKm: number;
  readonly periodS: number;
  readonly crossingLatDeg: number | null;
  /** At or below this the ground track forms no loop. */
  readonly minInclinationDeg: number | null;
  readonly planes: number | null;
  readonly satellites: readonly SheetSatellite[];
}

export function minInclinationDeg(n: number): number {
  return Math.acos(n / (n + 1)) / RAD_PER_DEG;
}

function periodSOf({ meanMotionRevDay }: ElementSet): number {
  return DAY_MS / SECOND_MS / meanMotionRevDay;
}

function elementsOf(set: ElementSet): Elements {
  const { epochMs, eccentricity, inclinationDeg, raanDeg, argPerigeeDeg, meanAnomalyDeg } = set;
  const semiMajorAxisKm = Math.cbrt(MU_KM3_S2 * (periodSOf(set) / (2 * Math.PI)) ** 2);
  return { epochMs, semiMajorAxisKm, eccentricity, inclinationDeg, raanDeg, argPerigeeDeg, meanAnomalyDeg };
}

function designSatellites(orbits: DesignOrbits, design: Design): SheetSatellite[] {
  const planes = new Map<number, number>();
  return design.satellites.map(({ id, nodeLonDeg, meanAnomalyDeg }, index) => {
    // The Earth has turned since the satellite crossed its node.
    const nodeNowDeg = nodeLonDeg - (meanAnomalyDeg * design.periodS) / SIDEREAL_DAY_S;
    const key = wrapLongitudeDeg(Number(nodeNowDeg.toFixed(6))).toFixed(5);
    const plane = planes.get(Number(key)) ?? planes.size + 1;
    planes.set(Number(key), plane);
    const fitted = orbits.kind === "sgp4" ? orbits.satellites[index] : undefined;
    const raanDeg = nodeNowDeg + siderealAngleRad(orbits.epochMs) / RAD_PER_DEG;
    const ideal = {
      epochMs: orbits.epochMs,
      semiMajorAxisKm: design.radiusKm,
      eccentricity: orbits.separation?.eccentricity ?? 0,
      inclinationDeg: design.inclinationDeg,
      raanDeg: raanDeg - 360 * Math.floor(raanDeg / 360),
      argPerigeeDeg: 0,
      meanAnomalyDeg,
    };
    return { id, nodeLonDeg, meanAnomalyDeg, plane, elements: fitted ? elementsOf(fitted) : ideal };
  });
}

export function orbitSheet(orbits: Orbits): OrbitSheet {
  if (orbits.kind === "elements") {
    const sets = orbits.satellites;
    const mean = (of: (set: ElementSet) => number): number =>
      sets.reduce((sum, set) => sum + of(set), 0) / sets.length;
    return {
      inclinationDeg: mean((set) => set.inclinationDeg),
      altitudeKm: mean((set) => elementsOf(set).semiMajorAxisKm) - PAPER_RADIUS_KM,
      periodS: mean(periodSOf),
      crossingLatDeg: null,
      minInclinationDeg: null,
      planes: null,
      satellites: sets.map((set) => {
        const { id, meanAnomalyDeg } = set;
        return { id, nodeLonDeg: null, meanAnomalyDeg, plane: null, elements: elementsOf(set) };
      }),
    };
  }
  const design = deriveDesign(orbits);
  const { inclinationDeg, altitudeKm, periodS, crossingLatDeg } = design;
  const satellites = designSatellites(orbits, design);
  return {
    inclinationDeg,
    altitudeKm,
    periodS,
    crossingLatDeg,
    minInclinationDeg: minInclinationDeg(design.n),
    planes: new Set(satellites.map(({ plane }) => plane)).size,
    satellites,
  };
}
