import { z } from "zod";
import { interpolate } from "./interpolation.ts";
import type { State } from "./states.ts";
import { fromInertial, smoothSiderealAngleRad } from "./teme.ts";

/** More would overflow the products of time differences, and gain nothing. */
export const MAX_INTERPOLATION_POINTS = 20;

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

/** The Earth-fixed state at a time in the segment's usable span. Any other time is a RangeError. */
export function stateInSegment(segment: TableSegment, timeMs: number): State {
  if (!(timeMs >= segment.startMs && timeMs <= segment.stopMs)) {
    throw new RangeError(`${timeMs} is outside the segment from ${segment.startMs} to ${segment.stopMs}.`);
  }
  const state = interpolate(segment, timeMs);
  return segment.frame === "teme" ? fromInertial(state, smoothSiderealAngleRad(timeMs)) : state;
}
