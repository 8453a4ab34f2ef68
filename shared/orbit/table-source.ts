import { z } from "zod";
import type { Interval } from "../time/interval.ts";
import { HOUR_MS, isoTime } from "../time/units.ts";
import type { Propagator } from "./constellation.ts";
import type { MeanOrbit } from "./element-set.ts";
import { excerptSchema } from "./excerpt.ts";
import { fleetConstellation } from "./fleet-constellation.ts";
import { fleetSchema } from "./fleet-source.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { osculatingOrbit } from "./osculating.ts";
import { type OrbitPiece, piecewisePropagator } from "./piecewise-propagator.ts";
import { stateInSegment, type TableSegment, tableSegmentSchema } from "./table-segment.ts";
import { thinSegment } from "./thin-segment.ts";

export const DEFAULT_WARN_BEFORE_END_HOURS = 24;

/** A fleet that is flown from its operator's ephemerides. */
export const tableSchema = fleetSchema.pick({ epochMs: true, loops: true }).extend({
  kind: z.literal("table"),
  satellites: z.array(
    z.object({
      id: z.string(),
      objectId: z.string().optional(),
      meanMotionRevDay: z.number().describe("Near the epoch."),
      endMs: z.number().describe("The end of its whole ephemeris."),
      segments: z.array(tableSegmentSchema).describe("In order. Where two meet, the later one counts."),
    }),
  ),
  warnBeforeEndHours: z.number().optional(),
  excerpt: excerptSchema.optional(),
});
export type Table = z.infer<typeof tableSchema>;

function explainGap(before: Interval | undefined, after: Interval | undefined): string {
  if (before && after)
    return `its ephemeris has a gap from ${isoTime(before.toMs)} to ${isoTime(after.fromMs)}`;
  if (before) return `its ephemeris ended at ${isoTime(before.toMs)}`;
  return after
    ? `its ephemeris begins at ${isoTime(after.fromMs)}`
    : "its ephemeris has no rows for that time";
}

function pieceOf(segment: TableSegment): OrbitPiece {
  return {
    fromMs: segment.startMs,
    toMs: segment.stopMs,
    // Less than a millisecond between two segments is no gap.
    stateAt: (timeMs) => stateInSegment(segment, Math.min(timeMs, segment.stopMs)),
  };
}

export function tablePropagator(
  satellites: readonly { id: string; segments: readonly TableSegment[] }[],
): Propagator {
  return piecewisePropagator(
    new Map(satellites.map(({ id, segments }) => [id, segments.map(pieceOf)])),
    explainGap,
  );
}

/** The orbit through the satellite's state at `timeMs`, or at the nearest time that its segments have. */
export function tabledOrbitNear(
  id: string,
  segments: readonly TableSegment[],
  timeMs: number,
): MeanOrbit | undefined {
  const segment = segments.find(({ stopMs }) => stopMs >= timeMs) ?? segments.at(-1);
  if (!segment) return undefined;
  const nearestMs = Math.min(Math.max(timeMs, segment.startMs), segment.stopMs);
  return osculatingOrbit(id, stateInSegment(segment, nearestMs), nearestMs);
}

export function tableSource(table: Table): OrbitSource<Table> {
  const { satellites, excerpt, warnBeforeEndHours = DEFAULT_WARN_BEFORE_END_HOURS } = table;
  return {
    model: "the ephemeris",
    repeatsExactly: false,
    passesReachEquator: true,
    fleetLoops: table.loops,
    tables: { satellites, warnAheadMs: warnBeforeEndHours * HOUR_MS },
    excerpt,
    constellation: () => fleetConstellation(table, tablePropagator(satellites)),
    meanOrbits: () =>
      satellites.flatMap(({ id, segments }) => tabledOrbitNear(id, segments, table.epochMs) ?? []),
    cut: (wanted) => ({
      ...table,
      satellites: satellites.map(({ segments, ...satellite }) => ({
        ...satellite,
        segments: segments.flatMap((segment) => thinSegment(segment, wanted) ?? []),
      })),
      excerpt: wanted,
    }),
  };
}
