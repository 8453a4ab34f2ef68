import { SECOND_MS } from "../time/units.ts";
import { EARTH_RATE_RAD_S, MU_KM3_S2, wrapLongitudeDeg } from "./earth.ts";
import type { MeanOrbit } from "./element-set.ts";
import type { State } from "./states.ts";
import { siderealAngleRad, toInertial } from "./teme.ts";
import { cross, dot, length, RAD_PER_DEG, unit } from "./vector.ts";

const inTurnDeg = (angleRad: number): number => (((angleRad / RAD_PER_DEG) % 360) + 360) % 360;

/** Continuous over any number of turns. */
function meanAnomalyOf(trueAnomaly: number, eccentricity: number): number {
  const beta = eccentricity / (1 + Math.sqrt(1 - eccentricity ** 2));
  const anomaly =
    trueAnomaly - 2 * Math.atan2(beta * Math.sin(trueAnomaly), 1 + beta * Math.cos(trueAnomaly));
  return anomaly - eccentricity * Math.sin(anomaly);
}

/** The ellipse through a state, in radians, in the inertial frame from which the Earth has turned by `angleRad`. */
function ellipseThrough(
  state: State,
  angleRad: number,
): {
  axisKm: number;
  eccentricity: number;
  inclination: number;
  node: number;
  argLatitude: number;
  trueAnomaly: number;
  meanMotionRadS: number;
} {
  const { positionKm: position, velocityKmS: velocity } = toInertial(state, angleRad);
  const momentum = cross(position, velocity);
  const radiusKm = length(position);
  const axisKm = 1 / (2 / radiusKm - dot(velocity, velocity) / MU_KM3_S2);
  const eCos = dot(momentum, momentum) / (MU_KM3_S2 * radiusKm) - 1;
  const eSin = (length(momentum) * dot(position, velocity)) / (MU_KM3_S2 * radiusKm);
  const node = Math.atan2(momentum.x, -momentum.y);
  const toNode = { x: Math.cos(node), y: Math.sin(node), z: 0 };
  return {
    axisKm,
    eccentricity: Math.hypot(eCos, eSin),
    inclination: Math.atan2(Math.hypot(momentum.x, momentum.y), momentum.z),
    node,
    argLatitude: Math.atan2(dot(position, cross(unit(momentum), toNode)), dot(position, toNode)),
    trueAnomaly: Math.atan2(eSin, eCos),
    meanMotionRadS: Math.sqrt(MU_KM3_S2 / axisKm ** 3),
  };
}

/** The unperturbed orbit through a state. Its period is NaN if the state is on no closed orbit. */
export function osculatingOrbit(id: string, state: State, epochMs: number): MeanOrbit {
  const ellipse = ellipseThrough(state, siderealAngleRad(epochMs));
  const { axisKm, eccentricity, trueAnomaly } = ellipse;
  const elements = {
    epochMs,
    semiMajorAxisKm: axisKm,
    eccentricity,
    inclinationDeg: ellipse.inclination / RAD_PER_DEG,
    raanDeg: inTurnDeg(ellipse.node),
    argPerigeeDeg: inTurnDeg(ellipse.argLatitude - trueAnomaly),
    meanAnomalyDeg: inTurnDeg(meanAnomalyOf(trueAnomaly, eccentricity)),
  };
  return { id, periodS: (2 * Math.PI) / ellipse.meanMotionRadS, elements };
}

/** The half orbit that a state is on, if it were unperturbed: its apex, and how long it lasts from node to node. */
export function osculatingHalfOrbit(state: State): { latDeg: number; lonDeg: number; durationMs: number } {
  const { eccentricity, inclination, node, argLatitude, trueAnomaly, meanMotionRadS } = ellipseThrough(
    state,
    0,
  );
  const side = argLatitude < 0 ? -1 : 1;
  const secondsTo = (quarters: number): number => {
    const there = trueAnomaly + (quarters * Math.PI) / 2 - argLatitude;
    return (meanAnomalyOf(there, eccentricity) - meanAnomalyOf(trueAnomaly, eccentricity)) / meanMotionRadS;
  };
  const eastward = inclination <= Math.PI / 2 ? 1 : -1;
  const lonRad = node + (eastward * side * Math.PI) / 2 - EARTH_RATE_RAD_S * secondsTo(side);
  return {
    latDeg: (side * Math.min(inclination, Math.PI - inclination)) / RAD_PER_DEG,
    lonDeg: wrapLongitudeDeg(lonRad / RAD_PER_DEG),
    durationMs: (secondsTo(side + 1) - secondsTo(side - 1)) * SECOND_MS,
  };
}
