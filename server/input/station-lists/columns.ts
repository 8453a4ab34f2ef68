import { wordsOf } from "../files/words.ts";

/** What a column of a station list may hold. The names are those of a station in a config, but for `locator` and `wkt`. */
export type StationField = (typeof VOCABULARY)[number][0];

export interface StationColumn {
  readonly index: number;
  readonly title: string;
  readonly field: StationField;
  /** Of several columns for one field, those of the lowest rank are read. */
  readonly rank: number;
  /** The title's words, in lower case and without accents. */
  readonly words: readonly string[];
}

/** The columns that are read, by field. */
export type Columns = ReadonlyMap<StationField, readonly StationColumn[]>;

/** The titles under which the coordinates of a feature's point join its properties. */
export const POINT_TITLES = {
  lonDeg: "point's longitude",
  latDeg: "point's latitude",
  altM: "point's height",
} as const;

export const METRES_PER: Readonly<Record<string, number>> = Object.assign(Object.create(null), {
  ...{ m: 1, meter: 1, meters: 1, metre: 1, metres: 1, masl: 1 },
  ...{ km: 1000, kilometers: 1000, kilometres: 1000, ft: 0.3048, feet: 0.3048 },
});

const OF_STATION = "ground earth station site gs gps approx in";
const DEGREES = "deg degs degree degrees grad";
const OF_ANGLE = `${OF_STATION} ${DEGREES} decimal dec dd dms ddm d m s rad radians geodetic geocentric geographic wgs 84 positive n e w north south east west 0 90 180 360 to`;
const OF_HEIGHT = `${OF_STATION} ${Object.keys(METRES_PER).join(" ")} above ellipsoid ellipsoidal geodetic wgs 84 mean sea level msl amsl asl a s l`;

/** A title is one of the nouns, earlier ones being preferred, with any of the words that may go with them. */
const VOCABULARY = [
  ["name", "name nom nombre nome naam", `${OF_STATION} gateway terminal facility`],
  ["name", "station site gateway label callsign location place city town ort standort", "ground earth"],
  ["name", "code id title", OF_STATION],
  ["latDeg", "latitude|lat|latitud|latitudine|breite|breitengrad", OF_ANGLE],
  ["lonDeg", "longitude|lon|long|lng|longitud|longitudine|lange|laenge|langengrad", OF_ANGLE],
  ["locator", "locator|qthlocator|maidenhead|gridsquare|qra|grid|qth", "square loc"],
  ["wkt", "wkt|geometry|geom", "the"],
  ["minElevationDeg", "mask|min|minimum", `${DEGREES} elevation elev el angle horizon`],
  ["minElevationDeg", "cutoff|elmask", `${DEGREES} min minimum mask elevation elev el angle horizon`],
  [
    "horizon",
    "horizon|skyline",
    `${DEGREES} local terrain mask profile points file path az azimuth el elevation`,
  ],
  ["altM", "altitude|alt|altitud|altitudine|hohe|hoehe height|hgt|ht|h elevation|elev", OF_HEIGHT],
  ["role", "role type|kind", OF_STATION],
  ["type", "antenna", "type"],
  ["beamwidthDeg", "beamwidth", `antenna ${DEGREES}`],
  ["slewDegS", "slew", `antenna rate s ${DEGREES}`],
  ["acquireS", "acquire", "antenna s"],
  ["uplinkMHz", "uplink", "carriers mhz"],
  ["downlinkMHz", "downlink", "carriers mhz"],
] as const satisfies [field: string, nouns: string, companions: string][];

const MEANINGS = VOCABULARY.flatMap(([field, nouns, companions]) =>
  nouns
    .split(" ")
    .map((group) => ({ field, nouns: group.split("|"), companions: new Set(companions.split(" ")) })),
);

function columnOf(title: string, index: number): StationColumn | undefined {
  const words = wordsOf(title);
  const rank = MEANINGS.findIndex(
    ({ nouns, companions }) =>
      words.some((word) => nouns.includes(word)) &&
      words.every((word) => nouns.includes(word) || companions.has(word)),
  );
  const field = MEANINGS[rank]?.field;
  // A bare "Min" is minutes of arc, and a bare "Uplink" has no known unit.
  if (field === "minElevationDeg" && !words.some((word) => /^(el|mask)/.test(word))) {
    // SatNOGS says min_horizon. A title that names the elevation is preferred.
    return words.includes("horizon") ? { index, title, field, rank: rank + 0.5, words } : undefined;
  }
  if (field?.endsWith("MHz") && !words.includes("mhz")) return undefined;
  return field && { index, title, field, rank, words };
}

/** A feature's point goes before any property that says the same. A GIS heads a point's columns X, Y and Z. */
function addPointColumns(columns: Map<StationField, StationColumn[]>, titles: readonly string[]): void {
  const axes = ["x", "y", "z"].map((axis) => titles.findIndex((title) => title.toLowerCase() === axis));
  const hasAxes =
    !axes.slice(0, 2).includes(-1) &&
    !columns.has("latDeg") &&
    !columns.has("lonDeg") &&
    !titles.includes(POINT_TITLES.latDeg);
  for (const [at, field] of (["lonDeg", "latDeg", "altM"] as const).entries()) {
    const others = columns.get(field) ?? [];
    const index = hasAxes && others.length === 0 ? (axes[at] ?? -1) : titles.indexOf(POINT_TITLES[field]);
    const title = titles[index];
    if (title)
      columns.set(field, [
        { index, title, field, rank: 0, words: [field === "altM" ? "m" : "deg", "point"] },
        ...others,
      ]);
  }
}

/** A column whose title is not understood holds someone's notes, and is left out. */
export function columnsOf(titles: readonly string[]): Columns {
  const columns = new Map<StationField, StationColumn[]>();
  for (const [index, title] of titles.entries()) {
    const column = title === "" ? undefined : columnOf(title, index);
    if (!column) continue;
    const rivals = columns.get(column.field) ?? [];
    const rank = rivals[0]?.rank ?? Number.POSITIVE_INFINITY;
    if (column.rank < rank) columns.set(column.field, [column]);
    else if (column.rank === rank && column.field !== "name") rivals.push(column);
    else if (column.rank === rank && column.words.length === 1 && rivals[0]?.words.length !== 1) {
      columns.set("name", [column]);
    }
  }
  addPointColumns(columns, titles);
  return columns;
}

/** How well a row does as a header: the number of fields that it names, if a position is among them. */
export function headerScoreOf(cells: readonly string[]): number {
  const columns = columnsOf(cells);
  const hasPosition = (["latDeg", "lonDeg", "locator", "wkt"] as const).some((field) => columns.has(field));
  return hasPosition ? columns.size : 0;
}

/** Whether a column continues the coordinate before it, with its minutes, its seconds or its hemisphere. */
export function partOf(
  title: string,
  { field }: StationColumn,
): "minutes" | "seconds" | "hemisphere" | "direction" | undefined {
  const [own, letters] =
    field === "latDeg" ? [/^lat/, /^(n ?s|north south)$/] : [/^(lon|lng)/, /^(e ?w|east west)$/];
  const rest = wordsOf(title)
    .filter((word) => !own.test(word))
    .join(" ");
  if (/^min(ute)?s?$/.test(rest)) return "minutes";
  if (/^sec(ond)?s?$/.test(rest)) return "seconds";
  if (letters.test(rest) || /^hem(i|isphere)?$/.test(rest)) return "hemisphere";
  if (!/^(dir|direction|ref)$/.test(rest)) return undefined;
  // Without "lat" or "lon", such a title could also mean the direction in which an antenna faces.
  return wordsOf(title).length > 1 ? "hemisphere" : "direction";
}
