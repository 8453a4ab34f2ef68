import { z } from "zod";
import { quoted } from "../../../shared/errors/input-error.ts";
import type { Propagator } from "../../../shared/orbit/constellation.ts";
import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { apexesOf, canLinger, findLoops } from "../../../shared/orbit/find-loops.ts";
import type { FleetLayout } from "../../../shared/orbit/fleet-constellation.ts";
import { DEFAULT_WITHIN_DEG, type FleetLoop } from "../../../shared/orbit/fleet-loop.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Document } from "../files/document.ts";
import type { OpenConfig } from "./constellation-reader.ts";
import { selectorsSchema } from "./fleet-selection.ts";
import { warnOfLoopPlaces } from "./loop-warnings.ts";

const MAX_FLEET_LOOPS = 200;

const hemisphereSchema = z.enum(["north", "south"]);
const loopSchema = z.strictObject({
  id: z
    .string()
    .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,39}$/u, "must be up to 40 letters, digits, spaces and . _ -")
    .optional()
    .describe("Default: L1, L2… by its place in the list."),
  hemisphere: hemisphereSchema.optional().describe("Default: the constellation's."),
  satellites: selectorsSchema.describe("Names, catalogue numbers or patterns with *."),
  lonDeg: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe("The loop's place; east is positive. Without it, the loop takes every pass of its satellites."),
  withinDeg: z.number().positive().max(180).optional().meta({
    default: DEFAULT_WITHIN_DEG,
    description: "A pass belongs to the loop if its farthest point lies this near to lonDeg.",
  }),
});

/** The keys of `constellation` that say which satellites fly, and in which loops. */
export const fleetShape = {
  select: selectorsSchema
    .optional()
    .describe("Names, catalogue numbers or patterns with *. Default: those in loops, or else all."),
  loops: z
    .union([z.literal("auto"), z.array(loopSchema).min(1).max(MAX_FLEET_LOOPS)])
    .optional()
    .describe("auto finds their places from the orbits. Default: one loop, L1, of every selected satellite."),
  hemisphere: hemisphereSchema
    .optional()
    .describe("The side of the equator of loops that name none. Default: north, or both for loops: auto."),
};
type LoopSettings = Pick<z.output<z.ZodObject<typeof fleetShape>>, "loops" | "hemisphere">;

/** A fleet whose loops are still to be settled. */
export interface FlownFleet extends Omit<FleetLayout, "loops"> {
  readonly propagator: Propagator;
  /** The ids in each loop that the config lists. */
  readonly members: readonly string[][];
}

/** Why two loops cannot both be had, if they cannot. */
function clashOf(loop: FleetLoop, earlier: FleetLoop): [key: string, cause: string] | undefined {
  if (loop.id === earlier.id) return ["id", `two loops have the id ${quoted(loop.id)}. Rename one.`];
  const shared = loop.satellites.find((satellite) => earlier.satellites.includes(satellite));
  if (shared === undefined) return undefined;
  if (loop.lonDeg === undefined || earlier.lonDeg === undefined) {
    return [
      "satellites",
      `${quoted(shared)} is in an earlier loop too. Keep it in one, or give both loops a lonDeg.`,
    ];
  }
  const apartDeg = Number(Math.abs(wrapLongitudeDeg(loop.lonDeg - earlier.lonDeg)).toFixed(9));
  const [own = 0, other = 0] = [loop, earlier].map(({ withinDeg = DEFAULT_WITHIN_DEG }) => withinDeg);
  if (loop.hemisphere !== earlier.hemisphere || apartDeg >= Number((own + other).toFixed(9)))
    return undefined;
  const remedy = apartDeg > 0 ? `Set withinDeg to at most ${apartDeg / 2} in both.` : "Move or remove one.";
  return [
    "lonDeg",
    `a pass of ${quoted(shared)} could belong to both ${earlier.id} and ${loop.id}: they are ${apartDeg}° apart, ` +
      `and take passes within ${other}° and ${own}°. ${remedy}`,
  ];
}

function listedLoops(
  listed: readonly z.output<typeof loopSchema>[],
  usualHemisphere: FleetLoop["hemisphere"],
  members: readonly string[][],
  document: Document,
): FleetLoop[] {
  const loops: FleetLoop[] = [];
  for (const [
    at,
    { id = `L${at + 1}`, hemisphere = usualHemisphere, lonDeg, withinDeg },
  ] of listed.entries()) {
    const refuse = (key: string, cause: string): never => {
      throw document.errorAt(["constellation", "loops", at, key], cause);
    };
    if (lonDeg === undefined && withinDeg !== undefined)
      refuse("withinDeg", "withinDeg is counted from the loop's place. Add a lonDeg.");
    const place = lonDeg !== undefined && {
      lonDeg: wrapLongitudeDeg(lonDeg),
      withinDeg: withinDeg ?? DEFAULT_WITHIN_DEG,
    };
    const loop = { id, hemisphere, satellites: members[at] ?? [], ...place };
    for (const earlier of loops) {
      const clash = clashOf(loop, earlier);
      if (clash) refuse(...clash);
    }
    loops.push(loop);
  }
  return loops;
}

function foundLoops(fleet: FlownFleet, only: LoopSettings["hemisphere"], document: Document): FleetLoop[] {
  const apexes = fleet.satellites
    .filter(canLinger)
    .flatMap((satellite) => apexesOf(fleet.propagator, satellite, fleet.epochMs));
  const loops = findLoops(apexes, only);
  if (loops?.length) return loops;
  const cause = loops
    ? `none of these satellites lingers far enough ${only ? `${only} of` : "from"} the equator after ${isoTime(fleet.epochMs)}. Check the epoch, and which are selected.`
    : "the passes of these satellites lie all round the Earth, and at no fixed places. Select those of one fleet, whose ground tracks repeat.";
  throw document.errorAt(["constellation", "loops"], `no loops can be found: ${cause}`);
}

/** The loops that a config lists, or has found. Without `loops`, one loop takes every satellite. */
export function loopsOf(
  { loops, hemisphere }: LoopSettings,
  fleet: FlownFleet,
  config: OpenConfig,
): FleetLoop[] {
  if (loops === "auto") return foundLoops(fleet, hemisphere, config.document);
  const usual = hemisphere ?? "north";
  const result = loops
    ? listedLoops(loops, usual, fleet.members, config.document)
    : [{ id: "L1", hemisphere: usual, satellites: fleet.satellites.map(({ id }) => id) }];
  warnOfLoopPlaces({ ...fleet, loops: result }, fleet.propagator, config);
  return result;
}
