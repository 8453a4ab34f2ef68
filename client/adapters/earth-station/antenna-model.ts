import type { Beam } from "../../../shared/orbit/antenna-beam.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { clearsMask, type ElevationMask, maskMarginDeg } from "../../../shared/orbit/horizon.ts";
import { directionOf, type Observer } from "../../../shared/orbit/look.ts";
import {
  angleDeg,
  length,
  RAD_PER_DEG,
  scale,
  subtract,
  turnTowards,
  type Vector,
} from "../../../shared/orbit/vector.ts";
import { MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";

export interface SiteGeometry extends ElevationMask {
  readonly constellation: Constellation;
  readonly observer: Observer;
}

/** An antenna from one instant on: it points along `axis`, and turns towards `satellite` as fast as it can. */
export interface Motion extends Beam {
  readonly sinceMs: number;
  readonly satellite: string | undefined;
  readonly slewDegS: number;
}

export interface Aim {
  readonly axis: Vector;
  readonly visibility: "out-of-view" | "off-target" | "on-target";
  /** How long `visibility` is sure to stay as it is. */
  readonly steadyMs: number;
}

const SHORTEST_STEP_MS = 5 * SECOND_MS;
const LONGEST_STEP_MS = 60 * MINUTE_MS;
/** Allows for the satellite speeding up across the sky during a step. */
const RATE_MARGIN = 2;
const SLOWEST_RATE_DEG_S = 0.001;

/** Where an antenna points at an instant, and whether its satellite is in the beam. */
export function aimAt(site: SiteGeometry, motion: Motion, timeMs: number): Aim {
  const { constellation, observer } = site;
  const state = motion.satellite === undefined ? undefined : constellation.stateOf(motion.satellite, timeMs);
  if (!state) return { axis: motion.axis, visibility: "out-of-view", steadyMs: LONGEST_STEP_MS };
  const lineKm = subtract(state.positionKm, observer.positionKm);
  const rangeKm = length(lineKm);
  const line = scale(lineKm, 1 / rangeKm);
  const rateDegS =
    RATE_MARGIN * Math.max(length(state.velocityKmS) / rangeKm / RAD_PER_DEG, SLOWEST_RATE_DEG_S);
  const reachDeg = (motion.slewDegS * Math.max(0, timeMs - motion.sinceMs)) / SECOND_MS;
  const axis = turnTowards(motion.axis, line, reachDeg);

  const direction = directionOf(observer, line);
  const maskSteadyMs = (maskMarginDeg(site, direction) / rateDegS) * SECOND_MS;
  if (!clearsMask(site, direction)) return { axis, visibility: "out-of-view", steadyMs: maskSteadyMs };
  if (axis === line && motion.slewDegS >= rateDegS)
    return { axis, visibility: "on-target", steadyMs: maskSteadyMs };
  const insideBeamDeg = motion.widthDeg / 2 - angleDeg(axis, line);
  const beamSteadyMs = (Math.abs(insideBeamDeg) / (rateDegS + motion.slewDegS)) * SECOND_MS;
  return {
    axis,
    visibility: insideBeamDeg >= 0 ? "on-target" : "off-target",
    steadyMs: Math.min(maskSteadyMs, beamSteadyMs),
  };
}

/**
 * The first whole millisecond before `untilMs` at which the visibility differs from that at `fromMs`, or else
 * `untilMs`. Solving it ahead makes lock and loss independent of the tick and the rate.
 */
export function nextChangeMs(
  geometry: SiteGeometry,
  motion: Motion,
  fromMs: number,
  untilMs: number,
): number {
  let aim = aimAt(geometry, motion, fromMs);
  const { visibility } = aim;
  for (let lowMs = Math.floor(fromMs); lowMs < untilMs; ) {
    const stepMs = Math.min(Math.max(Math.floor(aim.steadyMs), SHORTEST_STEP_MS), LONGEST_STEP_MS);
    let highMs = Math.min(lowMs + stepMs, Math.ceil(untilMs));
    aim = aimAt(geometry, motion, highMs);
    if (aim.visibility !== visibility) {
      while (highMs - lowMs > 1) {
        const middleMs = Math.floor((lowMs + highMs) / 2);
        if (aimAt(geometry, motion, middleMs).visibility === visibility) lowMs = middleMs;
        else highMs = middleMs;
      }
      return Math.min(highMs, untilMs);
    }
    lowMs = highMs;
  }
  return untilMs;
}
