import { InputError } from "../errors/input-error.ts";
import { SECOND_MS } from "../time/units.ts";
import { type Conjunction, closestApproach } from "./conjunction.ts";
import { type Design, DesignError, type DesignParameters, deriveDesign } from "./design.ts";
import type { ElementSet } from "./element-set.ts";
import { fitElements } from "./fit-elements.ts";
import { keplerPropagator } from "./kepler-propagator.ts";
import type { Orbits } from "./orbits.ts";
import { findRise } from "./root.ts";
import { checkedApproach } from "./sgp4-design-source.ts";
import { RAD_PER_DEG } from "./vector.ts";

type DesignOrbits = Extract<Orbits, DesignParameters>;

export interface FlightParameters extends DesignParameters {
  readonly propagator: DesignOrbits["kind"];
  readonly minSeparationKm: number;
}

/** The satellites cannot be kept as far apart as was asked. */
export class SeparationError extends InputError {}

const MAX_SGP4_SATELLITES = 3000;
/** Checking every pair takes a few seconds for this many. */
const MAX_SEPARATED_SGP4_SATELLITES = 300;
/** Beyond this, a loop is no longer the one that was designed: it moves by more than 5°. */
const MAX_ECCENTRICITY = 0.05;
/** The last digit of a TLE's eccentricity. */
const ECCENTRICITY_STEP = 1e-7;
/** Room for what perturbations take from the separation in the years after the days that are checked. */
const SGP4_MARGIN = 1.15;
const SGP4_MARGIN_KM = 5;

function roundedUp(eccentricity: number): number {
  const steps = Math.ceil(eccentricity / ECCENTRICITY_STEP);
  return Math.min(Number((steps * ECCENTRICITY_STEP).toFixed(7)), MAX_ECCENTRICITY);
}

/**
 * Two orbits of one inclination cross where one satellite heads north and the other south. With perigee at
 * the ascending node, the first is then low and the second high. This is the eccentricity that puts the
 * partners of a handover `distanceKm` apart. Pairs that cross nearer to the equator are farther apart.
 */
function separatingEccentricity({ radiusKm, halfArcDeg }: Design, distanceKm: number): number {
  return roundedUp(distanceKm / (2 * radiusKm * Math.sin(halfArcDeg * RAD_PER_DEG)));
}

function refusal(minKm: number, { satellites, distanceKm }: Conjunction): SeparationError {
  const mostKm = Math.floor(distanceKm * 10) / 10;
  return new SeparationError(
    `minSeparationKm ${minKm} cannot be had: at the largest eccentricity, ${MAX_ECCENTRICITY}, ` +
      `${satellites.join(" and ")} still pass within ${distanceKm.toFixed(2)} km. ` +
      `Use at most ${mostKm}, a longer loopHours, or tracks that lie farther apart.`,
  );
}

function idealEccentricity(design: Design, epochMs: number, minKm: number): number {
  const endMs = epochMs + design.dwellS * SECOND_MS;
  const closestAt = (eccentricity: number): Conjunction | undefined =>
    closestApproach(keplerPropagator(design, epochMs, eccentricity), epochMs, endMs);
  // The search for the closest approach is good to a centimetre, so one more is added as a margin.
  const spareKm = (eccentricity: number): number =>
    (closestAt(roundedUp(eccentricity))?.distanceKm ?? Infinity) - minKm - 2e-5;
  const least = separatingEccentricity(design, minKm);
  if (spareKm(least) >= 0) return least;
  const widest = closestAt(MAX_ECCENTRICITY);
  if (widest && widest.distanceKm < minKm) throw refusal(minKm, widest);
  return roundedUp(findRise(spareKm, least, MAX_ECCENTRICITY, ECCENTRICITY_STEP));
}

function separatedElements(design: Design, epochMs: number, minKm: number): ElementSet[] {
  if (design.satellites.length > MAX_SEPARATED_SGP4_SATELLITES) {
    throw new SeparationError(
      `under SGP4, minSeparationKm can be checked for ${MAX_SEPARATED_SGP4_SATELLITES} satellites, and this ` +
        `design has ${design.satellites.length}. Use a longer loopHours, fewer tracks, or propagator: ideal.`,
    );
  }
  const withMarginKm = minKm * SGP4_MARGIN + SGP4_MARGIN_KM;
  for (let eccentricity = separatingEccentricity(design, withMarginKm); ; ) {
    const elements = fitElements(design, epochMs, eccentricity);
    const closest = checkedApproach(elements, epochMs);
    if (!closest || closest.distanceKm >= minKm) return elements;
    if (eccentricity === MAX_ECCENTRICITY) throw refusal(minKm, closest);
    eccentricity = roundedUp(eccentricity * Math.max(2, withMarginKm / closest.distanceKm));
  }
}

/** The orbits that fly a design. Throws a `DesignError` or a `SeparationError`. */
export function orbitsOfDesign(parameters: FlightParameters, epochMs: number): DesignOrbits {
  const { n, loopHours, trackLongitudesDeg, propagator, minSeparationKm: minKm } = parameters;
  const design = deriveDesign(parameters);
  if (propagator === "sgp4" && design.satellites.length > MAX_SGP4_SATELLITES) {
    throw new DesignError(
      "loopHours",
      `this design needs ${design.satellites.length} satellites, and the limit under SGP4 is ` +
        `${MAX_SGP4_SATELLITES}. Use a longer loopHours, fewer tracks, or propagator: ideal.`,
    );
  }
  const common = { epochMs, n, loopHours, trackLongitudesDeg: [...trackLongitudesDeg] };
  if (propagator === "ideal") {
    const eccentricity = minKm > 0 ? idealEccentricity(design, epochMs, minKm) : 0;
    return { kind: "ideal", ...common, ...(minKm > 0 && { separation: { minKm, eccentricity } }) };
  }
  const satellites = minKm > 0 ? separatedElements(design, epochMs, minKm) : fitElements(design, epochMs, 0);
  const eccentricity = satellites[0]?.eccentricity ?? 0;
  return { kind: "sgp4", ...common, ...(minKm > 0 && { separation: { minKm, eccentricity } }), satellites };
}
