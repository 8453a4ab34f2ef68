import { distance } from "fastest-levenshtein";
import { quoted } from "../../../shared/errors/input-error.ts";
import { wordsOf } from "../files/words.ts";
import type { TableLayout } from "./station-row.ts";
import type { StationRow } from "./station-table.ts";

export interface IgnoredColumn {
  readonly title: string;
  /** If it looks as if it mattered, why, and what to do. */
  readonly warning?: string | undefined;
}

const HEIGHT_WORDS = "alt altitude height ele elev elevation";
/** Words in the title of a column of numbers, and the title under which such numbers are read. */
const TELLING_WORDS: readonly (readonly [words: string, what: string, title: string])[] = [
  ["mask cutoff horizon skyline obstruction minel el", "an elevation mask", '"Min elevation" or "Horizon"'],
  ["az azimuth", "the azimuths of a horizon", '"Horizon", with points such as 0 5; 90 12'],
  [HEIGHT_WORDS, "a height or an elevation mask", '"Alt (m)" or "Min elevation"'],
  ["uplink downlink frequency freq mhz ghz", "a carrier", '"Uplink (MHz)" or "Downlink (MHz)"'],
  ["beamwidth beam hpbw", "a beamwidth", '"Beamwidth (deg)"'],
  ["slew", "a slew rate", '"Slew (deg/s)"'],
];

/** A long word may be misspelt. */
function hasWord(title: string, words: string): boolean {
  const isLike = (given: string, word: string): boolean =>
    given === word || (word.length >= 7 && distance(given, word) <= (word.length >= 8 ? 2 : 1));
  return wordsOf(title).some((given) => words.split(" ").some((word) => isLike(given, word)));
}

function warningAbout(
  title: string,
  values: readonly string[],
  { columns }: TableLayout,
): string | undefined {
  const unread = `the column ${quoted(title)} is not read`;
  const has = (form: RegExp): boolean => values.some((value) => form.test(value));
  if (
    hasWord(title, "datum crs epsg srid") &&
    values.some((value) => !/WGS|ITRF|ETRS|4326|4979/i.test(value))
  )
    return `${unread}, and every coordinate is taken to be on WGS-84. Convert those that are not.`;
  if (has(/^gateway$/i) || (hasWord(title, "gateway role") && has(/^(y|yes|true|x|1)$/i)))
    return `${unread}, but seems to mark gateways. If so, head it "Role", and write gateway or terminal.`;
  const [words, what, wanted] = TELLING_WORDS.find(([words]) => hasWord(title, words)) ?? [];
  if (!words || !has(/\d|\.[a-z]{3}$/i)) return undefined;
  // "Latitude" is no misspelling of "altitude".
  if (words === HEIGHT_WORDS && wordsOf(title).includes("latitude")) return undefined;
  if (words === HEIGHT_WORDS && !columns.has("altM"))
    return `${unread}, so every height is 0. If it holds them, head it "Alt (m)".`;
  return `${unread}, but seems to hold ${what}. If so, head it ${wanted}.`;
}

/** The columns from which nothing was taken. One without a title counts only if it holds something. */
export function ignoredColumnsOf(
  layout: TableLayout,
  rows: readonly StationRow[],
  used: ReadonlySet<number>,
): IgnoredColumn[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), layout.titles.length);
  const values = Array.from({ length: width }, (): string[] => []);
  for (const { cells } of rows) {
    for (const [index, cell] of cells.entries()) if (cell && !used.has(index)) values[index]?.push(cell);
  }
  return values.flatMap((held, index) => {
    const title = layout.titles[index] ?? "";
    if (used.has(index) || (title === "" && held.length === 0)) return [];
    const shown = title || `column ${index + 1}`;
    return { title: shown, warning: warningAbout(shown, held, layout) };
  });
}
