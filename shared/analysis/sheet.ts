import { type Design, deriveDesign, nodeAtEpochDeg } from "../orbit/design.ts";
import { PAPER_RADIUS_KM, wrapLongitudeDeg } from "../orbit/earth.ts";
import type { Elements, MeanOrbit } from "../orbit/element-set.ts";
import { type Orbits, orbitSourceOf } from "../orbit/orbits.ts";
import { RAD_PER_DEG } from "../orbit/vector.ts";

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

/** Each satellite's orbital plane, counted from 1. */
function planesOf(design: Design): number[] {
  const planes = new Map<number, number>();
  return design.satellites.map((satellite) => {
    const nodeDeg = Number(wrapLongitudeDeg(Number(nodeAtEpochDeg(design, satellite).toFixed(6))).toFixed(5));
    const plane = planes.get(nodeDeg) ?? planes.size + 1;
    planes.set(nodeDeg, plane);
    return plane;
  });
}

export function orbitSheet(orbits: Orbits): OrbitSheet {
  const source = orbitSourceOf(orbits);
  const design = source.design && deriveDesign(source.design);
  const planes = design && planesOf(design);
  const meanOrbits = source.meanOrbits();
  const mean = (of: (orbit: MeanOrbit) => number): number =>
    meanOrbits.reduce((sum, orbit) => sum + of(orbit), 0) / meanOrbits.length;
  return {
    inclinationDeg: design?.inclinationDeg ?? mean(({ elements }) => elements.inclinationDeg),
    altitudeKm: design?.altitudeKm ?? mean(({ elements }) => elements.semiMajorAxisKm) - PAPER_RADIUS_KM,
    periodS: design?.periodS ?? mean(({ periodS }) => periodS),
    crossingLatDeg: design?.crossingLatDeg ?? null,
    minInclinationDeg: design ? Math.acos(design.n / (design.n + 1)) / RAD_PER_DEG : null,
    planes: planes ? new Set(planes).size : null,
    satellites: meanOrbits.map(({ id, elements }, index) => ({
      id,
      nodeLonDeg: design?.satellites[index]?.nodeLonDeg ?? null,
      meanAnomalyDeg: (design?.satellites[index] ?? elements).meanAnomalyDeg,
      plane: planes?.[index] ?? null,
      elements,
    })),
  };
}
