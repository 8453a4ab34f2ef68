import { InputError } from "../../../shared/errors/input-error.ts";

/** How a format begins, and what to tell someone who has given such a file. */
type KnownFormat = readonly [beginning: RegExp | string, refusal: string];

const HEAD_LENGTH = 64 * 1024;
const AS_EPHEMERIS = "Name it in a config: constellation: { ephemeris: FILE }.";
const TO_OEM = "Convert it to a CCSDS OEM, and name that under constellation: { ephemeris: FILE }.";
const AS_LAYER = "Export its points as GeoJSON, KML or CSV, with QGIS or ogr2ogr.";
const AS_SHEET = "Save it as .xlsx or CSV.";
const AS_TEXT = "Copy what it holds into a text file.";

const ZIP_MARK = "PK\x03\x04";

const archive = (name: string, tool: string): string =>
  `this is ${name}, which is not read. Unpack it with ${tool}, and name the file that it holds.`;

/** By their first bytes, read as Latin-1. */
const BINARY_FORMATS: readonly KnownFormat[] = [
  [
    "\xD0\xCF\x11\xE0",
    `this is an old Excel workbook (.xls), a workbook with a password, or another old Office file, which is not read. ${AS_SHEET}`,
  ],
  ["\0\0\x27\x0A", `this is a shapefile, which is not read. ${AS_LAYER}`],
  [
    /^[^\n]{2}[^\r-\xFF].{9}\0{2}.{18}\w.{10}[CNFDL]\0{4}/s,
    `this is a dBASE table, as a shapefile has, which is not read. ${AS_LAYER}`,
  ],
  [/^SQLite format 3.{53}GP(KG|1[01])/s, `this is a GeoPackage, which is not read. ${AS_LAYER}`],
  ["SQLite format 3\0", "this is an SQLite database, which is not read. Export its table as CSV."],
  ["fgb\x03", `this is a FlatGeobuf file, which is not read. ${AS_LAYER}`],
  ["PAR1\x15", "this is a Parquet file, which is not read. Export it as CSV."],
  ["\x89HDF", "this is an HDF5 file, which is not read. Export its table as CSV."],
  ["%PDF-", `this is a PDF, which is not read. ${AS_TEXT}`],
  ["{\\rtf", "this is an RTF document, which is not read. Save it as plain text."],
  [/^(\x89PNG|\xFF\xD8\xFF|GIF8[79]a)/, `this is a picture, which is not read. ${AS_TEXT}`],
  [/^(DAF\/[A-Z]{2}|NAIF\/DAF)/, `this is a SPICE kernel, which is not read. ${TO_OEM}`],
  ["\x1F\x9D", archive("a Unix compress file (.Z)", "gzip -d")],
  ["\x1F\x8B", archive("a gzip file inside a gzip file", "gzip -d")],
  [/^BZh[1-9]1AY&SY/, archive("a bzip2 file", "bunzip2")],
  ["\xFD7zXZ\0", archive("an xz file", "unxz")],
  ["\x28\xB5\x2F\xFD", archive("a Zstandard file", "unzstd")],
  ["7z\xBC\xAF\x27\x1C", archive("a 7-Zip archive", "7z x")],
  ["Rar!\x1A\x07", archive("a RAR archive", "unrar x")],
  [/^.{257}ustar( {2})?\0/s, archive("a tar archive", "tar -xf")],
];

/** By the names of their parts, which a zip file holds uncompressed. */
const ZIPPED_FORMATS: readonly KnownFormat[] = [
  [
    /mimetype.{0,40}opendocument\.spreadsheet/s,
    `this is an OpenDocument spreadsheet (.ods), which is not read. ${AS_SHEET}`,
  ],
  [/xl\/workbook\.bin/, `this is a binary Excel workbook (.xlsb), which is not read. ${AS_SHEET}`],
  [
    /xl\/workbook\.xml/,
    "this is an Excel workbook (.xlsx), which is read only as a station list. Save it as CSV.",
  ],
  [
    /word\/document\.xml|opendocument\.text/,
    "this is a word processor's document, which is not read. Save it as plain text.",
  ],
  [/Index\/Document\.iwa/, `this is an Apple Numbers or Pages file, which is not read. ${AS_SHEET}`],
  [/\.shp(PK|UT|\n)/i, `this is a zip archive of a shapefile, which is not read. ${AS_LAYER}`],
  [/\.kml(PK|UT|\n)/i, "this is a KMZ file, which is read only as a station list. Name it under stations."],
];

/** An XML document by its root element, which may follow a declaration and comments. */
const root = (name: string): RegExp => new RegExp(`^(?=<).{0,4000}?<(?:\\w{1,40}:)?(?:${name})[\\s>]`, "s");

const ccsds = (name: string, refusal: string): KnownFormat[] =>
  [new RegExp(`^[ \\t]*CCSDS_${name}_VERS`, "m"), root(name.toLowerCase())].map((beginning) => [
    beginning,
    `this is a CCSDS ${name}, which holds no SGP4 elements${refusal}`,
  ]);

const OTHER_MESSAGES = {
  OPM: "a single state",
  OCM: "a comprehensive orbit record",
  CDM: "a conjunction warning",
  TDM: "tracking measurements",
  AEM: "attitudes",
  APM: "an attitude",
  ACM: "a comprehensive attitude record",
  RDM: "a re-entry forecast",
};

const TEXT_FORMATS: readonly KnownFormat[] = [
  ...ccsds("OEM", `, but an ephemeris. ${AS_EPHEMERIS}`),
  [
    /^#[a-d][PV ] ?\d{4} [ \d]\d [ \d]\d /,
    `this is an SP3 file, which holds no SGP4 elements, but an ephemeris. ${AS_EPHEMERIS}`,
  ],
  ...Object.entries(OTHER_MESSAGES).flatMap(([name, content]) =>
    ccsds(name, `, but ${content}, and is not read. Use an OMM or a TLE, or an OEM as an ephemeris.`),
  ),
  [
    /^.{20,60}(RINEX VERSION \/ TYPE|CRINEX VERS)/,
    `this is a RINEX file, which is not read. For orbits, use an SP3 file. ${AS_EPHEMERIS}`,
  ],
  [/^%=SNX/, "this is a SINEX file, which is not read. List its stations as CSV, by latitude and longitude."],
  [/^H1 +CPF /i, `this is an ILRS prediction (CPF), which is not read. ${TO_OEM}`],
  [/^(KPL\/[A-Z]{2}|DAFETF NAIF)/, `this is a SPICE kernel, which is not read. ${TO_OEM}`],
  [/^stk\.v\..{0,4000}?BEGIN +Ephemeris/is, `this is an STK ephemeris (.e), which is not read. ${TO_OEM}`],
  [
    /^stk\.v\..{0,4000}?BEGIN +AzElMask/is,
    "this is an STK azimuth-elevation mask. Name it as a station's horizon.",
  ],
  [
    /^stk\.v\./i,
    "this is an STK file, which is not read. Export orbits as a CCSDS OEM, and facilities as CSV.",
  ],
  [/^\$\$SOE$/m, `this is a JPL Horizons table, which is not read. ${TO_OEM}`],
  [
    /^\*+ Week +\d+ almanac for PRN/i,
    `this is a YUMA almanac, which is not read. Use a TLE, an OMM or an SP3 file.`,
  ],
  [
    /^Satellite: .*\n\s{0,9}Catalog number: .*\n\s{0,9}Epoch time:/im,
    "these are elements in AMSAT's verbose format, which is not read. Use the two-line bulletin.",
  ],
  [
    /^\[GLOBAL\]\n(.*\n){0,40}SATELLITES=/,
    "this is a Gpredict module, which holds only catalogue numbers. Use the .sat files in Gpredict's satdata folder.",
  ],
  [
    /^\[.{1,200}\]\n(\w{1,20}=.*\n){0,8}(UP|DOWN)_LOW=/,
    "this is a Gpredict transponder file, which is not read. Give frequencies under carriers in the config.",
  ],
  [
    /^\d{1,2} +\S{1,24}\.AL[M3] *\n *\d{1,4} +\d{1,6} *\n/i,
    "this is a SEM almanac, which is not read. Use a TLE, an OMM or an SP3 file.",
  ],
  [
    /^\[landscape\]$/im,
    "this is a Stellarium landscape, which is not read. Name its polygonal_horizon_list file as a station's horizon.",
  ],
  [root("gpx"), `this is a GPX file, which is not read. ${AS_LAYER}`],
  [root("FeatureCollection"), `this is a GML file, which is not read. ${AS_LAYER}`],
  [root("osm"), `this is an OpenStreetMap file, which is not read. ${AS_LAYER}`],
  [root("qgis"), `this is a QGIS project, which is not read. ${AS_LAYER}`],
  [root("Workbook"), `this is an Excel 2003 XML workbook, which is not read. ${AS_SHEET}`],
  [root("office:document"), `this is a flat OpenDocument file (.fods), which is not read. ${AS_SHEET}`],
  [/^\{\s*"type"\s*:\s*"Topology"/, `this is TopoJSON, which is not read. ${AS_LAYER}`],
  [/^\{.{0,4000}?"geometryType"\s*:\s*"esri/s, `this is Esri JSON, which is not read. ${AS_LAYER}`],
  [/^\[\s*\{\s*"id"\s*:\s*"document"/, `this is CZML, which is not read. ${TO_OEM}`],
];

function refusalIn(formats: readonly KnownFormat[], text: string): string | undefined {
  return formats.find(([mark]) => (typeof mark === "string" ? text.startsWith(mark) : mark.test(text)))?.[1];
}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, ZIP_MARK.length) === ZIP_MARK;
}

/** What a file is and what to do with it, if it is of a known format that is no text. */
export function binaryFormatRefusal(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, HEAD_LENGTH);
  if (!isZip(bytes)) return refusalIn(BINARY_FORMATS, head);
  // The list of parts is at the end.
  const ends = head + bytes.toString("latin1", Math.max(0, bytes.length - HEAD_LENGTH));
  return refusalIn(ZIPPED_FORMATS, ends) ?? archive("a zip archive", "unzip");
}

/** Likewise for text of a known format that is no config, element file or station list. */
export function textFormatRefusal(text: string): string | undefined {
  return refusalIn(TEXT_FORMATS, text.trimStart().slice(0, HEAD_LENGTH));
}

/** Throws an InputError that names the format of a text, if `textFormatRefusal` knows it. */
export function refuseKnownText(text: string, file: string): void {
  const refusal = textFormatRefusal(text);
  if (refusal) throw new InputError(`${file}: ${refusal}`);
}

export function isWebPage(text: string): boolean {
  return /^\s*<(!doctype )?html/i.test(text);
}
