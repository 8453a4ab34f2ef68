// A made-up satellite, written in each format by code that shares nothing with the readers.
import { readEphemerides } from "../../server/input/ephemerides/read-ephemerides.ts";
import { stateInSegment, type TableSegment } from "../../shared/orbit/table-segment.ts";
import { scratchFile } from "./scratch.ts";

export const START_MS = Date.UTC(2026, 2, 1);
export const LOW_KM = 6778;
export const MEDIUM_KM = 26_560;
export const HIGH_KM = 42_164;
export const MILLIMETRE_KM = 1e-6;

/** Position and velocity on an inclined circle, this many seconds after it crossed the x axis. */
export function circling(seconds: number, radiusKm = LOW_KM): number[] {
  const rate = Math.sqrt(398_600.4418 / radiusKm ** 3);
  const [cos, sin] = [Math.cos(rate * seconds), Math.sin(rate * seconds)];
  const place = [cos, 0.6 * sin, 0.8 * sin];
  return [...place, -rate * sin, 0.6 * rate * cos, 0.8 * rate * cos].map((value) => value * radiusKm);
}

/** From `from` to `to`, with both. */
export function steps(from: number, to: number, step: number): number[] {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step);
}

export const epochAt = (seconds: number, startMs = START_MS) =>
  new Date(startMs + seconds * 1000).toISOString().slice(0, -1);

export type OemRow = [epoch: string, ...state: number[]];
/** Metadata by keyword, of which `undefined` leaves one out, and the rows. */
export type OemPart = { rows?: OemRow[] } & Record<string, unknown>;

export const rowsAt = (seconds: number[], radiusKm = LOW_KM): OemRow[] =>
  seconds.map((second) => [epochAt(second), ...circling(second, radiusKm)]);

function filled({ rows = rowsAt(steps(0, 1200, 60)), ...changes }: OemPart) {
  const metadata = {
    OBJECT_NAME: "BOREAL 1",
    OBJECT_ID: "2025-104B",
    CENTER_NAME: "EARTH",
    REF_FRAME: "ITRF2020",
    TIME_SYSTEM: "UTC",
    START_TIME: rows[0]?.[0],
    STOP_TIME: rows.at(-1)?.[0],
    ...changes,
  };
  return {
    pairs: Object.entries(metadata).filter(([, value]) => value !== undefined),
    texts: rows.map(([epoch, ...state]) => [epoch, ...state.map((value) => value.toFixed(9))]),
  };
}

/** With one part and nothing added, META_START is line 3, and the rows begin on line 12. */
export function oemKvn(...parts: OemPart[]): string {
  const segments = parts
    .map(filled)
    .flatMap(({ pairs, texts }) => [
      "META_START",
      ...pairs.map((pair) => pair.join(" = ")),
      "META_STOP",
      ...texts.map((row) => row.join(" ")),
    ]);
  return `${["CCSDS_OEM_VERS = 2.0", "ORIGINATOR = TEST", ...segments].join("\n")}\n`;
}

/** Its lines are numbered like those of `oemKvn`. */
export function oemXml(...parts: OemPart[]): string {
  const tag = ([name, value]) => `<${name}>${value}</${name}>`;
  const names = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT", "X_DDOT", "Y_DDOT", "Z_DDOT"];
  const segments = parts
    .map(filled)
    .flatMap(({ pairs, texts }) => [
      "<segment><metadata>",
      ...pairs.map(tag),
      "</metadata><data>",
      ...texts.map((row) => tag(["stateVector", row.map((text, at) => tag([names[at], text])).join("")])),
      "</data></segment>",
    ]);
  const head = [
    '<oem id="CCSDS_OEM_VERS" version="3.0">',
    "<header><ORIGINATOR>TEST</ORIGINATOR></header><body>",
  ];
  return `${[...head, ...segments, "</body></oem>"].join("\n")}\n`;
}

interface Sp3Options {
  seconds?: number[];
  satellites?: string[];
  version?: string;
  frame?: string;
  timeSystem?: string;
  velocities?: boolean;
  /** Changes a position record. */
  edit?: (record: string, second: number) => string;
}

/** Each satellite is `circling` at MEDIUM_KM, an hour ahead of the one before. The first epoch is on line 6. */
export function sp3(options: Sp3Options = {}): string {
  const { seconds = steps(0, 18_000, 900), satellites = ["G01"], version = "d", frame = "IGS20" } = options;
  const { timeSystem = "UTC", velocities = false, edit = (record) => record } = options;
  const wide = (value: number, width: number, decimals = 0) => value.toFixed(decimals).padStart(width);
  const dateOf = (second: number) => {
    const [year, ...rest] = epochAt(second).split(/[-T:]/).map(Number);
    return `${year}${rest.map((value, at) => (at < 4 ? wide(value, 3) : wide(value, 12, 8))).join("")}`;
  };
  const record = (start: string, values: number[]) =>
    start + [...values, 999999.999999].map((value) => wide(value, 14, 6)).join("");
  const epochs = seconds.flatMap((second) => [
    `*  ${dateOf(second)}`,
    ...satellites.flatMap((code, at) => {
      const state = circling(second + at * 3600, MEDIUM_KM);
      const speedsDmS = state.slice(3).map((value) => value * 1e4);
      return [
        edit(record(`P${code}`, state.slice(0, 3)), second),
        ...(velocities ? [record(`V${code}`, speedsDmS)] : []),
      ];
    }),
  ]);
  const head = [
    `#${version}${velocities ? "V" : "P"}${dateOf(seconds[0])} ${wide(seconds.length, 7)} ORBIT ${frame.padStart(5)} FIT TEST`,
    `## 2408      0.00000000 ${wide(seconds[1] - seconds[0], 14, 8)} 61100 0.0000000000000`,
    `+  ${wide(satellites.length, 3)}   ${satellites.join("")}`,
    `%c M  cc ${timeSystem} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc`,
    "/* Made up",
  ];
  return `${[...head, ...epochs, "EOF"].join("\n")}\n`;
}

export type EopDay = [mjd: number, poleXArcsec: number, poleYArcsec: number, ut1MinusUtcS: number];

export const mjdOf = (timeMs: number) => timeMs / 86_400_000 + 40_587;

function eopLines(days: EopDay[], lineOf: (date: string[], values: string[]) => string): string {
  const lines = days.map(([mjd, x, y, ut1]) => {
    const date = new Date((mjd - 40_587) * 86_400_000).toISOString().slice(0, 10).split("-");
    return lineOf(date, [String(mjd), x.toFixed(6), y.toFixed(6), ut1.toFixed(7)]);
  });
  return `${lines.join("\n")}\n`;
}

const padded = (texts: string[], width: number) =>
  texts.map((text) => text.replace(/^0(?=\d)/, "").padStart(width)).join("");

export const EOP_WRITERS: Record<string, (days: EopDay[]) => string> = {
  finals2000A: (days) =>
    eopLines(days, ([year, ...date], [mjd, x, y, ut1]) => {
      const pole = `I ${x.padStart(9)} 0.000020 ${y.padStart(9)} 0.000020`;
      const rest = "0.0000050  0.0000 0.0040  I     0.000    0.100     0.000    0.100";
      return `${padded([year.slice(2), ...date], 2)} ${mjd}.00 ${pole}  I${ut1.padStart(10)} ${rest}`.padEnd(
        187,
      );
    }),
  "C04 series 14": (days) =>
    `   EOP (IERS) 14 C04 TIME SERIES\n\n  Date  MJD  x  y  UT1-UTC  LOD\n (0h UTC)\n\n${eopLines(days, (date, values) => `${padded(date, 4)}${padded(values, 12)}   0.0001000`)}`,
  "C04 series 20": (days) =>
    `# YR MM DD HH MJD x(") y(") UT1-UTC(s) dX(")\n${eopLines(days, (date, [mjd, ...values]) => `${padded([...date, "0"], 4)}  ${mjd}.00${padded(values, 12)}    0.000100`)}`,
  "IERS CSV": (days) =>
    `MJD;Year;Month;Day;Type;x_pole;sigma_x_pole;y_pole;sigma_y_pole;Type;UT1-UTC;sigma_UT1-UTC\n${eopLines(days, (date, [mjd, x, y, ut1]) => [mjd, ...date, "final", x, 0.1, y, 0.1, "final", ut1, 0.1].join(";"))}`,
  "CelesTrak CSV": (days) =>
    `DATE,MJD,X,Y,UT1-UTC,LOD,DATA_TYPE\n${eopLines(days, (date, values) => [date.join("-"), ...values, 0.001, "O"].join(","))}`,
  "CelesTrak text": (days) =>
    `VERSION 1.1\nUPDATED 2026 Mar 01 00:00:00 UTC\nNUM_OBSERVED_POINTS ${days.length}\nBEGIN OBSERVED\n${eopLines(days, (date, values) => [...date, ...values, "0.0001000  37"].join(" "))}END OBSERVED\n`,
};

/** Reads files, and converts every satellite. `segments` are those of the first. */
export function readFiles(files: string[], earthOrientationFile?: string) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const { formats, satellites } = readEphemerides(files, { earthOrientationFile, warn });
  const byName = new Map(satellites.map((satellite) => [satellite.name, satellite.segments(warn)]));
  const [segments] = byName.values();
  return { formats, satellites, byName, segments, warnings };
}

/** Likewise for texts, which become the files `0.txt`, `1.txt` and so on, and `eop.txt`. */
export function readTexts(texts: string | Uint8Array | string[], earthOrientation?: string) {
  const files = (Array.isArray(texts) ? texts : [texts]).map((text, at) => scratchFile(`${at}.txt`, text));
  return readFiles(files, earthOrientation && scratchFile("eop.txt", earthOrientation));
}

/** The state from the last segment that holds the time. */
export function stateAt(segments: TableSegment[], timeMs: number) {
  const segment = segments.findLast(({ startMs, stopMs }) => startMs <= timeMs && timeMs <= stopMs);
  if (!segment) throw new Error(`No segment holds ${new Date(timeMs).toISOString()}.`);
  return stateInSegment(segment, timeMs);
}

export const gapKm = ({ x, y, z }, [a, b, c]: number[]) => Math.hypot(x - a, y - b, z - c);

/** The farthest that the segments lie from `circling`, at these seconds from START_MS. */
export function worstKm(segments: TableSegment[], seconds: number[], radiusKm = LOW_KM): number {
  const gapAt = (second: number) =>
    gapKm(stateAt(segments, START_MS + second * 1000).positionKm, circling(second, radiusKm));
  return Math.max(...seconds.map(gapAt));
}

/** Each segment's usable span, in seconds from `fromMs`. */
export const spansOf = (segments: TableSegment[], fromMs = START_MS) =>
  segments.map(({ startMs, stopMs }) => [(startMs - fromMs) / 1000, (stopMs - fromMs) / 1000]);
