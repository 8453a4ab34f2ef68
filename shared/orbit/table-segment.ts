import { z } from "zod";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { EARTH_RATE_RAD_S } from "./earth.ts";
import { interpolate } from "./interpolation.ts";
import type { State } from "./states.ts";

/** More would overflow the products of time differences, and gain nothing. */
export const MAX_INTERPOLATION_POINTS = 20;
export const J2000_MS = Date.UTC(2000, 0, 1, 12);
const CENTURY_MS = 36_525 * DAY_MS;

/** A part of an ephemeris through which a satellite moves smoothly. */
export const tableSegmentSchema = z.object({
  /** The usable span, with both ends. Rows outside it only support the interpolation. */
  startMs: z.number(),
  stopMs: z.number(),
  frame: z.enum(["earth-fixed", "teme"]),
  method: z.enum(["lagrange", "hermite"]),
  /** The rows that one interpolation uses. Linear interpolation is Lagrange's with 2. */
  points: z.int().min(2).max(MAX_INTERPOLATION_POINTS),
  timesMs: z.array(z.number()).min(2),
  /** x, y and z for each row in turn. */
  positionsKm: z.array(z.number()),
  /** Without them, the velocity is the slope of the positions' polynomial. */
  velocitiesKmS: z.array(z.number()).optional(),
});
export type TableSegment = z.infer<typeof tableSegmentSchema>;

/**
 * Greenwich mean sidereal time (IAU 1982; Aoki et al. 1982, equation 14). It is the angle of `siderealAngleRad`,
 * without that function's rounding of the time to 40 µs, which would shake a high orbit's rows by 6 cm.
 */
export function smoothSiderealAngleRad(timeMs: number): number {
  const sinceMs = timeMs - J2000_MS;
  const centuries = sinceMs / CENTURY_MS;
  const aheadS = 67310.54841 + centuries * (8640184.812866 + centuries * (0.093104 - centuries * 6.2e-6));
  return ((((sinceMs % DAY_MS) + aheadS * SECOND_MS) % DAY_MS) / DAY_MS) * 2 * Math.PI;
}

/** The Earth-fixed state of one in an inertial frame from which the Earth has turned by `angleRad`. */
export function fromInertial({ positionKm: p, velocityKmS: v }: State, angleRad: number): State {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  const x = cos * p.x + sin * p.y;
  const y = cos * p.y - sin * p.x;
  return {
    positionKm: { x, y, z: p.z },
    velocityKmS: {
      x: cos * v.x + sin * v.y + EARTH_RATE_RAD_S * y,
      y: cos * v.y - sin * v.x - EARTH_RATE_RAD_S * x,
      z: v.z,
    },
  };
}

/** The Earth-fixed state at a time in the segment's usable span. Any other time is a RangeError. */
export function stateInSegment(segment: TableSegment, timeMs: number): State {
  if (!(timeMs >= segment.startMs && timeMs <= segment.stopMs)) {
    throw new RangeError(`${timeMs} is outside the segment from ${segment.startMs} to ${segment.stopMs}.`);
  }
  const state = interpolate(segment, timeMs);
  return segment.frame === "teme" ? fromInertial(state, smoothSiderealAngleRad(timeMs)) : state;
}
