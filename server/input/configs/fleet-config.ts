import { z } from "zod";
import { abridged, quoted } from "../../../shared/errors/input-error.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { DEFAULT_STALE_AFTER_DAYS, type Fleet } from "../../../shared/orbit/fleet-source.ts";
import { type History, setsInForce } from "../../../shared/orbit/history-source.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { bestSet, lossesOf, stalenessOf } from "../element-sets/epochs.ts";
import { historyOf } from "../element-sets/histories.ts";
import {
  type Catalogue,
  faultsOf,
  readCatalogue,
  refuseFaults,
  warningsOf,
} from "../element-sets/read-elements.ts";
import { type EntryGroup, groupBySatellite } from "../element-sets/select.ts";
import { pathFrom, pathSchema } from "../files/paths.ts";
import type { Warn } from "../files/warnings.ts";
import type { OpenConfig } from "./constellation-reader.ts";
import { fleetShape, loopsOf } from "./fleet-loops.ts";
import { type Selection, selectSatellites } from "./fleet-selection.ts";

/** They are stored with each run, at about 330 bytes for each. */
const MAX_HISTORY_SETS = 100_000;

export const fleetConfigSchema = z.strictObject({
  elements: pathSchema.describe("A TLE, 3LE or OMM file, relative to this file."),
  ...fleetShape,
  history: z
    .boolean()
    .default(false)
    .describe("Fly each of a satellite's sets from its epoch to the next, instead of one set throughout."),
  propagator: z.literal("sgp4").default("sgp4"),
  ignoreChecksums: z.boolean().default(false).describe("Accept TLE lines whose checksums are wrong."),
  staleAfterDays: z.number().positive().optional().meta({
    default: DEFAULT_STALE_AFTER_DAYS,
    description: "This far from a set's epoch, a start is warned of, and a run raises elements-old.",
  }),
});
type FleetConfig = z.output<typeof fleetConfigSchema>;

const setsIn = (satellite: EntryGroup): ElementSet[] => satellite.flatMap(({ elements }) => elements ?? []);

/** The set that names each satellite. Those that share a name have their catalogue numbers added to it. */
function chosenSets(
  flown: Iterable<EntryGroup>,
  file: string,
  epochMs: number | undefined,
  warn: Warn,
): Map<EntryGroup, ElementSet> {
  const sets = new Map<EntryGroup, ElementSet>();
  const uses = new Map<string, number>();
  for (const satellite of flown) {
    // Copied, since V8 keeps the whole file in memory for as long as a substring of it lives.
    const set = structuredClone(bestSet(setsIn(satellite), epochMs));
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
  { flown, takesAll }: Selection<EntryGroup>,
  warn: Warn,
): void {
  const own = new Set([...flown].flat());
  refuseFaults(file, takesAll ? entries : [...own]);
  const remarked = entries.filter((entry) => own.has(entry) || !entry.elements);
  const skipped = faultsOf(file, entries).map((fault) => `${fault} It is not selected, and was skipped.`);
  for (const line of [...abridged(skipped), ...abridged(warningsOf(file, remarked))]) warn(line);
}

function selectionFrom(
  catalogue: Catalogue,
  settings: FleetConfig,
  config: OpenConfig,
): Selection<EntryGroup> {
  const { file, entries } = catalogue;
  try {
    return selectSatellites(config.document, settings, {
      key: "elements",
      file,
      satellites: groupBySatellite(entries),
    });
  } catch (error) {
    // The satellite that was not found may be in a record that is too damaged to tell.
    abridged(faultsOf(file, entries)).forEach(config.warn);
    throw error;
  }
}

function singleSets(chosen: ReadonlyMap<EntryGroup, ElementSet>, ownEpochMs: number | undefined): Fleet {
  const satellites = [...chosen.values()];
  // The default epoch may be years from the elements, and the loops are no longer themselves there.
  const epochMs = ownEpochMs ?? Math.round(bestSet(satellites, undefined).epochMs);
  return { kind: "elements", epochMs, satellites, loops: [] };
}

function allSets(chosen: ReadonlyMap<EntryGroup, ElementSet>, file: string, config: OpenConfig): History {
  const { document, warn } = config;
  const histories = [...chosen].map(([satellite, { id }]) => ({ id, ...historyOf(setsIn(satellite), id) }));
  for (const line of abridged(histories.flatMap(({ warnings }) => warnings))) warn(`${file}: ${line}`);
  const count = histories.reduce((sum, { sets }) => sum + sets.length, 0);
  if (count > MAX_HISTORY_SETS) {
    throw document.errorAt(
      ["constellation", "history"],
      `these satellites have ${count} sets, and the limit is ${MAX_HISTORY_SETS}. Select fewer, or use an extract of the file.`,
    );
  }
  const firstMs = Math.min(...histories.map(({ sets }) => sets[0]?.epochMs ?? Infinity));
  const epochMs = config.hasOwnEpoch ? config.epochMs : Math.ceil(firstMs);
  const satellites = histories.map(({ id, sets }) => {
    const [{ meanMotionRevDay = 0 } = {}] = setsInForce(sets, epochMs);
    return { id, meanMotionRevDay, sets };
  });
  return { kind: "history", epochMs, satellites, loops: [] };
}

/** The orbits of a config's `constellation`, when that names a file of elements. */
export function fleetOrbits(settings: FleetConfig, config: OpenConfig): Fleet | History {
  const { folder, warn } = config;
  const ownEpochMs = config.hasOwnEpoch ? config.epochMs : undefined;
  const catalogue = readCatalogue(pathFrom(folder, settings.elements), settings);
  const selection = selectionFrom(catalogue, settings, config);
  checkRecords(catalogue, selection, warn);
  const chosen = chosenSets(selection.flown, catalogue.file, ownEpochMs, warn);
  const flown = settings.history ? allSets(chosen, catalogue.file, config) : singleSets(chosen, ownEpochMs);
  const members = selection.members.map((loop) =>
    [...loop].flatMap((satellite) => chosen.get(satellite)?.id ?? []),
  );
  const propagator = createConstellation(flown);
  const { staleAfterDays } = settings;
  const loops = loopsOf(settings, { ...flown, propagator, members }, config);
  const fleet = { ...flown, loops, ...(staleAfterDays && { staleAfterDays }) };
  const startMs = config.startMsOf(fleet);
  const inFile = [...chosen].flatMap(([satellite, { id }]) => ({
    ...bestSet(setsIn(satellite), startMs),
    id,
  }));
  for (const line of [
    stalenessOf(fleet, startMs, inFile) ?? [],
    abridged(lossesOf(propagator, startMs)),
  ].flat())
    warn(`${catalogue.file}: ${line}`);
  return fleet;
}
