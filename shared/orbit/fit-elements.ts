import { DAY_MS, SECOND_MS } from "../time/units.ts";
import type { Design } from "./design.ts";
import { EARTH_RATE_RAD_S, wrapLongitudeDeg } from "./earth.ts";
import type { ElementSet } from "./element-set.ts";
import { epochAnglesOf } from "./kepler-propagator.ts";
import { Sgp4Orbit } from "./sgp4-orbit.ts";
import { siderealAngleRad } from "./teme.ts";
import { RAD_PER_DEG } from "./vector.ts";

export const FIT_DAYS = 365;
/** A resonant orbit swings about its mean within days, which these samples must average out. */
const SAMPLES = 48;
const ROUNDS = 2;
/** The last digit of a TLE's epoch. */
const EPOCH_STEP_MS = DAY_MS / 1e8;

/** The nearest instant that a TLE can hold. */
export function tleEpochMs(timeMs: number): number {
  return Math.round(timeMs / EPOCH_STEP_MS) * EPOCH_STEP_MS;
}

/** The nearest angle that a TLE can hold. */
export function tleAngleDeg(angleDeg: number): number {
  return Number((((angleDeg % 360) + 360) % 360).toFixed(4)) % 360;
}

/** The straight line that best fits how far east of its intended ground track a satellite flies. */
function trackError(n: number, intended: ElementSet, flown: ElementSet): { deg: number; degDay: number } {
  const orbit = new Sgp4Orbit(flown);
  const errors = Array.from({ length: SAMPLES }, (_, sample) => {
    // Spread by the golden ratio within each interval, so that no period of the orbit is in step with them.
    const days = (FIT_DAYS * (sample + ((sample * 0.618034) % 1))) / SAMPLES;
    const mean = orbit.propagate(flown.epochMs + days * DAY_MS)?.meanElements;
    if (!mean) return { days, deg: 0 };
    const intendedDeg = intended.meanAnomalyDeg + 360 * intended.meanMotionRevDay * days;
    const aheadDeg = wrapLongitudeDeg((mean.om + mean.mm) / RAD_PER_DEG - intendedDeg);
    const nodeDeg = wrapLongitudeDeg(mean.Om / RAD_PER_DEG - intended.raanDeg);
    // A satellite that is ahead gets to each place before the Earth has turned as far.
    return { days, deg: nodeDeg + (aheadDeg * (n + 1)) / n };
  });
  const meanOf = (term: (error: { days: number; deg: number }) => number): number =>
    errors.reduce((sum, error) => sum + term(error), 0) / SAMPLES;
  const middleDays = meanOf(({ days }) => days);
  const degDay =
    meanOf(({ days, deg }) => (days - middleDays) * deg) / meanOf(({ days }) => (days - middleDays) ** 2);
  return { deg: meanOf(({ deg }) => deg) - degDay * middleDays, degDay };
}

/**
 * SGP4 elements for a design's satellites, with their epoch at `atMs`. Each one's mean motion and node are
 * fitted so that it keeps to its ground track over the next year. They have no more digits than a TLE holds,
 * so an exported one flies the very same orbit.
 */
export function fitElements(
  design: Design,
  epochMs: number,
  eccentricity: number,
  atMs = epochMs,
): ElementSet[] {
  const elementsMs = tleEpochMs(atMs);
  const elapsedS = (elementsMs - epochMs) / SECOND_MS;
  return design.satellites.map((satellite) => {
    const { anomaly, node } = epochAnglesOf(design, satellite);
    const intended: ElementSet = {
      id: satellite.id,
      epochMs: elementsMs,
      meanMotionRevDay: DAY_MS / SECOND_MS / design.periodS,
      eccentricity,
      inclinationDeg: tleAngleDeg(design.inclinationDeg),
      raanDeg: (node - EARTH_RATE_RAD_S * elapsedS + siderealAngleRad(elementsMs)) / RAD_PER_DEG,
      argPerigeeDeg: 0,
      meanAnomalyDeg: tleAngleDeg(anomaly / RAD_PER_DEG + (360 * elapsedS) / design.periodS),
      bstar: 0,
      meanMotionDot: 0,
      meanMotionDdot: 0,
    };
    let flown = intended;
    for (let round = 0; round < ROUNDS; round++) {
      const { deg, degDay } = trackError(design.n, intended, flown);
      const revDay = flown.meanMotionRevDay - (degDay * design.n) / (design.n + 1) / 360;
      const raanDeg = tleAngleDeg(flown.raanDeg - deg);
      flown = { ...flown, raanDeg, meanMotionRevDay: Number(revDay.toFixed(8)) };
    }
    return flown;
  });
}
