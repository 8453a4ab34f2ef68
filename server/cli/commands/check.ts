import type { Command } from "commander";
import { quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import type { Direction } from "../../../shared/orbit/look.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { CheckedFile, CheckOptions } from "../../input/check-file.ts";
import type { TableSummary } from "../../input/ephemerides/check-ephemeris.ts";
import { type Column, tableLines } from "../../reports/formats/text-table.ts";
import { JSON_HELP } from "../flags/common-flags.ts";
import { EXIT_BAD_INPUT } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";

interface Flags extends CheckOptions {
  readonly json?: boolean;
  readonly list?: boolean;
}

const ELEMENT_COLUMNS: Column<ElementSet>[] = [
  { title: "Satellite", cell: (set) => set.id },
  { title: "Number", cell: (set) => set.catalogNumber ?? "", decimals: 0 },
  { title: "Epoch", cell: (set) => isoTime(set.epochMs) },
  { title: "Inclination (°)", cell: (set) => set.inclinationDeg, decimals: 4 },
  { title: "Eccentricity", cell: (set) => set.eccentricity, decimals: 7 },
  { title: "Rev/day", cell: (set) => set.meanMotionRevDay, decimals: 8 },
];
const TABLE_COLUMNS: Column<TableSummary>[] = [
  { title: "Satellite", cell: (table) => table.id },
  { title: "From", cell: (table) => table.from },
  { title: "Until", cell: (table) => table.until },
  { title: "Segments", cell: (table) => table.segments, decimals: 0 },
];
const STATION_COLUMNS: Column<Station>[] = [
  { title: "Station", cell: (station) => station.name },
  { title: "Latitude (°)", cell: (station) => station.latDeg, decimals: 6 },
  { title: "Longitude (°)", cell: (station) => station.lonDeg, decimals: 6 },
  { title: "Height (m)", cell: (station) => station.altM, decimals: 1 },
  { title: "Role", cell: (station) => station.role },
];
const MASK_COLUMNS: Column<Station>[] = [
  { title: "Min elevation (°)", cell: (station) => station.minElevationDeg ?? "", decimals: 1 },
  { title: "Horizon points", cell: (station) => station.horizon?.length ?? "", decimals: 0 },
];
const HORIZON_COLUMNS: Column<Direction>[] = [
  { title: "Azimuth (°)", cell: (point) => point.azimuthDeg, decimals: 3 },
  { title: "Elevation (°)", cell: (point) => point.elevationDeg, decimals: 3 },
];

function* listingOf({ elements = [], tables, stations = [], horizon }: CheckedFile): Generator<string> {
  const masks = MASK_COLUMNS.filter(({ cell }) => stations.some((station) => cell(station) !== ""));
  if (elements.length > 0) yield* ["\n", ...tableLines(ELEMENT_COLUMNS, elements)];
  if (tables) yield* ["\n", ...tableLines(TABLE_COLUMNS, tables)];
  if (stations.length > 0) yield* ["\n", ...tableLines([...STATION_COLUMNS, ...masks], stations)];
  if (horizon) yield* ["\n", ...tableLines(HORIZON_COLUMNS, horizon)];
}

async function check(files: string[], flags: Flags): Promise<void> {
  const { checkFile } = await import("../../input/check-file.ts");
  const results: (({ ok: true } & CheckedFile) | { ok: false; file: string })[] = [];
  for (const file of files) {
    try {
      const checked = checkFile(file, flags);
      results.push({ ok: true, ...checked });
      if (flags.json) continue;
      await print([`${file}: ${checked.summary}\n`]);
      if (checked.ignored?.length)
        await print([`  Ignored in the station list: ${checked.ignored.map(quoted).join(", ")}.\n`]);
      if (flags.list) await print(listingOf(checked));
    } catch (error) {
      results.push({ ok: false, file });
      process.stderr.write(`${refusalOf(error)}\n`);
      process.exitCode = EXIT_BAD_INPUT;
    }
  }
  if (flags.json) await print([`${JSON.stringify(files.length === 1 ? results[0] : results)}\n`]);
}

export function register(program: Command): void {
  program
    .command("check")
    .description(
      "read a config, a scenario, a tokens file or any file that a config names, and say what is wrong with it",
    )
    .argument("<FILE...>", "a file of any of these kinds, or a preset's name")
    .option("--list", "show each satellite and station as it was read")
    .option("--encoding <NAME>", "the code page of a station list that is not in UTF-8 or UTF-16")
    .option("--sheet <NAME>", "the sheet of a workbook (default: the first that lists stations)")
    .option("--ignore-checksums", "accept TLE lines whose checksums are wrong")
    .option("--json", JSON_HELP)
    .action(check);
}
