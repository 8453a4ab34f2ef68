import { z } from "zod";
import type { Path } from "../../../shared/errors/explain.ts";
import { abridged, quoted } from "../../../shared/errors/input-error.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { DEFAULT_STALE_AFTER_DAYS, type Fleet } from "../../../shared/orbit/fleet-source.ts";
import { bestSet, lossesOf, stalenessOf } from "../element-sets/epochs.ts";
import {
  type Catalogue,
  faultsOf,
  readCatalogue,
  refuseFaults,
  warningsOf,
} from "../element-sets/read-elements.ts";
import { type EntryGroup, groupBySatellite, SatelliteIndex, type Selector } from "../element-sets/select.ts";
import type { Document } from "../files/document.ts";
import { pathFrom, pathSchema } from "../files/paths.ts";
import type { Warn } from "../files/warnings.ts";
import type { OpenConfig } from "./constellation-reader.ts";

/** Every adapter and dashboard gets all of their elements in one message, of about 330 bytes for each. */
const MAX_FLEET_SATELLITES = 1000;
const MAX_FLEET_LOOPS = 200;

const hemisphereSchema = z.enum(["north", "south"]);
const selectorsSchema = z
  .array(z.union([z.string().trim().min(1).max(100), z.int().min(0)]))
  .min(1)
  .max(MAX_FLEET_SATELLITES);

export const fleetConfigSchema = z.strictObject({
  elements: pathSchema.describe("A TLE, 3LE or OMM file, relative to this file."),
  select: selectorsSchema
    .optional()
    .describe("Names, catalogue numbers or patterns with *. Default: those in loops, or else all."),
  loops: z
    .array(
      z.strictObject({
        id: z
          .string()
          .regex(
            /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,39}$/u,
            "must be up to 40 letters, digits, spaces and . _ -",
          )
          .optional()
          .describe("Default: L1, L2… by its place in the list."),
        hemisphere: hemisphereSchema.optional().describe("Default: the constellation's."),
        satellites: selectorsSchema.describe("Names, catalogue numbers or patterns with *."),
      }),
    )
    .min(1)
    .max(MAX_FLEET_LOOPS)
    .optional()
    .describe("Default: one loop, L1, of every selected satellite."),
  hemisphere: hemisphereSchema
    .default("north")
    .describe("Whether the northernmost or the southernmost satellite holds a loop."),
  propagator: z.literal("sgp4").default("sgp4"),
  ignoreChecksums: z.boolean().default(false).describe("Accept TLE lines whose checksums are wrong."),
  staleAfterDays: z.number().positive().optional().meta({
    default: DEFAULT_STALE_AFTER_DAYS,
    description: "This far from a set's epoch, a start is warned of, and a run raises elements-old.",
  }),
});
type FleetConfig = z.output<typeof fleetConfigSchema>;

interface Selected {
  readonly flown: ReadonlySet<EntryGroup>;
  readonly members: readonly ReadonlySet<EntryGroup>[];
}

function choose(document: Document, { select, loops }: FleetConfig, { file, entries }: Catalogue): Selected {
  const all = groupBySatellite(entries);
  const limited = (satellites: Set<EntryGroup>, path: Path): Set<EntryGroup> => {
    if (satellites.size <= MAX_FLEET_SATELLITES) return satellites;
    throw document.errorAt(
      ["constellation", ...path],
      `this takes ${satellites.size} satellites from ${file}, and the limit is ${MAX_FLEET_SATELLITES}. ` +
        'Name those that you fly, such as select: [42738, "QZS-*"].',
    );
  };
  const found = (index: SatelliteIndex, selectors: readonly Selector[], path: Path): Set<EntryGroup> => {
    const satellites = new Set<EntryGroup>();
    for (const [at, selector] of selectors.entries()) {
      for (const each of document.at(["constellation", ...path, at], () => index.find(selector)))
        satellites.add(each);
      limited(satellites, [...path, at]);
    }
    return satellites;
  };

  const selected = select && found(new SatelliteIndex(all), select, ["select"]);
  if (!loops) {
    const flown = selected ?? limited(new Set(all), ["elements"]);
    return { flown, members: [flown] };
  }
  const index = selected
    ? new SatelliteIndex([...selected], " among those in select")
    : new SatelliteIndex(all);
  const inLoops = new Set<EntryGroup>();
  const members = loops.map(({ satellites }, at) => {
    const path = ["loops", at, "satellites"];
    const loop = found(index, satellites, path);
    const [taken] = [...loop].find((satellite) => inLoops.has(satellite)) ?? [];
    if (taken) {
      const name = quoted(taken.name ?? String(taken.catalogNumber));
      throw document.errorAt(
        ["constellation", ...path],
        `${name} is in an earlier loop too. Keep it in one.`,
      );
    }
    for (const satellite of loop) inLoops.add(satellite);
    limited(inLoops, path);
    return loop;
  });
  return { flown: selected ?? inLoops, members };
}

/** One set for each satellite. Those that share a name have their catalogue numbers added to it. */
function setsOf(
  flown: Iterable<EntryGroup>,
  file: string,
  epochMs: number | undefined,
  warn: Warn,
): Map<EntryGroup, ElementSet> {
  const sets = new Map<EntryGroup, ElementSet>();
  const uses = new Map<string, number>();
  for (const satellite of flown) {
    // Copied, since V8 keeps the whole file in memory for as long as a substring of it lives.
    const set = structuredClone(
      bestSet(
        satellite.flatMap(({ elements }) => elements ?? []),
        epochMs,
      ),
    );
    sets.set(satellite, set);
    uses.set(set.id, (uses.get(set.id) ?? 0) + 1);
  }
  const renamed: string[] = [];
  const ids = new Set(uses.keys());
  for (const set of sets.values()) {
    if (uses.get(set.id) === 1 || set.catalogNumber === undefined) continue;
    const name = set.id;
    do set.id = `${set.id} (${set.catalogNumber})`;
    while (ids.has(set.id));
    ids.add(set.id);
    renamed.push(
      `${file}: several satellites are named ${quoted(name)}, so one has the id ${quoted(set.id)}.`,
    );
  }
  abridged(renamed).forEach(warn);
  return sets;
}

/** A bad record is an error if its satellite is selected, and otherwise a warning. */
function checkRecords(
  { file, entries }: Catalogue,
  flown: ReadonlySet<EntryGroup>,
  takesAll: boolean,
  warn: Warn,
): void {
  const own = new Set([...flown].flat());
  refuseFaults(file, takesAll ? entries : [...own]);
  const remarked = entries.filter((entry) => own.has(entry) || !entry.elements);
  const skipped = faultsOf(file, entries).map((fault) => `${fault} It is not selected, and was skipped.`);
  for (const line of [...abridged(skipped), ...abridged(warningsOf(file, remarked))]) warn(line);
}

/** The orbits of a config's `constellation`, when that names a file of elements. */
export function fleetOrbits(settings: FleetConfig, config: OpenConfig): Fleet {
  const { document, folder, warn } = config;
  const ownEpochMs = config.hasOwnEpoch ? config.epochMs : undefined;
  const catalogue = readCatalogue(pathFrom(folder, settings.elements), settings);
  const { file, entries } = catalogue;
  let selection: Selected;
  try {
    selection = choose(document, settings, catalogue);
  } catch (error) {
    // The satellite that was not found may be in a record that is too damaged to tell.
    abridged(faultsOf(file, entries)).forEach(warn);
    throw error;
  }
  checkRecords(catalogue, selection.flown, !settings.select && !settings.loops, warn);
  const sets = setsOf(selection.flown, file, ownEpochMs, warn);
  const satellites = [...sets.values()];
  // The default epoch may be years from the elements, and the loops are no longer themselves there.
  const epochMs = ownEpochMs ?? Math.round(bestSet(satellites, undefined).epochMs);

  const ids = new Set<string>();
  const loops = selection.members.map((members, at) => {
    const { id = `L${at + 1}`, hemisphere = settings.hemisphere } = settings.loops?.[at] ?? {};
    if (ids.has(id)) {
      throw document.errorAt(
        ["constellation", "loops", at, "id"],
        `two loops have the id ${quoted(id)}. Rename one.`,
      );
    }
    ids.add(id);
    return { id, hemisphere, satellites: [...members].flatMap((satellite) => sets.get(satellite)?.id ?? []) };
  });
  const { staleAfterDays } = settings;
  const fleet: Fleet = {
    kind: "elements",
    epochMs,
    satellites,
    loops,
    ...(staleAfterDays && { staleAfterDays }),
  };
  const startMs = config.atOrbitsEpoch ? epochMs : config.startMs;
  for (const line of [stalenessOf(fleet, startMs) ?? [], abridged(lossesOf(satellites, startMs))].flat())
    warn(`${file}: ${line}`);
  return fleet;
}
