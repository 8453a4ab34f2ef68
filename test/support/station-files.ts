// Station lists of made-up places, written by code that shares nothing with the readers.
import { dirname } from "node:path";
import AdmZip from "adm-zip";
import { sceneFrom } from "../../server/input/configs/load-config.ts";
import { scratchFile } from "./scratch.ts";

const escaped = (text: unknown) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export const point = (coordinates: unknown[], properties: object) => ({
  type: "Feature",
  properties,
  geometry: { type: "Point", coordinates },
});

/** With each feature on a line of its own, from line 2. */
export const featureCollection = (...features: object[]) =>
  `{"type":"FeatureCollection","features":[\n${features.map((feature) => JSON.stringify(feature)).join(",\n")}\n]}\n`;

export function placemark(name: string, coordinates: string, data: object = {}): string {
  const values = Object.entries(data).map(
    ([key, value]) => `<Data name="${key}"><value>${escaped(value)}</value></Data>`,
  );
  return `<Placemark><name>${escaped(name)}</name><ExtendedData>${values.join("")}</ExtendedData><Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;
}

/** With each placemark on a line of its own, from line 3. */
export const kml = (...placemarks: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Sites</name><Folder>\n${placemarks.join("\n")}\n</Folder></Document></kml>\n`;

export function zipOf(parts: Record<string, string | Buffer>): Buffer {
  const zip = new AdmZip();
  for (const [name, content] of Object.entries(parts)) zip.addFile(name, Buffer.from(content));
  // OpenDocument stores its type uncompressed.
  const type = zip.getEntry("mimetype");
  if (type) type.header.method = 0;
  return zip.toBuffer();
}

/** The styles that a cell's `s` can name. */
export const STYLE = { date: 1, hours: 2, degrees: 3, south: 4, eastWest: 5, feet: 6 };
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]&quot;°&quot;mm\\'ss.0"/><numFmt numFmtId="165" formatCode="0.00&quot; deg&quot;"/><numFmt numFmtId="166" formatCode="0.00&quot;°S&quot;"/><numFmt numFmtId="167" formatCode="0.00\\E;0.00\\W"/><numFmt numFmtId="168" formatCode="0&quot; ft&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="168"/></cellXfs></styleSheet>`;

/** A cell is text, a number, null, or the XML that follows its reference. A sheet whose name ends in * is hidden. */
export function workbook(sheets: Record<string, unknown[][]>, afterRows = "", afterSheets = ""): Buffer {
  const strings: string[] = [];
  const cellXml = (cell, reference: string) => {
    if (cell === null) return "";
    if (typeof cell === "object") return `<c r="${reference}" ${cell.xml}</c>`;
    if (typeof cell === "number") return `<c r="${reference}"><v>${cell}</v></c>`;
    return `<c r="${reference}" t="s"><v>${strings.push(`<si><t>${escaped(cell)}</t></si>`) - 1}</v></c>`;
  };
  const rowXml = (cells: unknown[], at: number) =>
    `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${at + 1}`)).join("")}</row>`;
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/s${at}.xml`,
    `<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData>${afterRows}</worksheet>`,
  ]);
  const tabs = Object.keys(sheets).map(
    (name, at) => `<sheet name="${name.replace("*", '" state="hidden')}" r:id="r${at}"/>`,
  );
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="urn:x/${type}" Target="${target}"/>`;
  const links = parts.map((_, at) => link(`r${at}`, "worksheet", `worksheets/s${at}.xml`));
  return zipOf({
    ...Object.fromEntries(parts),
    "xl/workbook.xml": `<workbook xmlns:r="urn:r"><sheets>${tabs.join("")}</sheets>${afterSheets}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}${link("a", "sharedStrings", "/xl/strings.xml")}${link("b", "styles", "styles.xml")}</Relationships>`,
    "xl/strings.xml": `<sst>${strings.join("")}</sst>`,
    "xl/styles.xml": STYLES,
  });
}

/** Loads a file as a config's stations. Messages are given without the file's folder. */
export function loadStations(content: string | Buffer, name = "s", options: object = {}) {
  const folder = dirname(scratchFile(name, content));
  const warnings: string[] = [];
  const warn = (line: string) => warnings.push(line.replace(`${folder}/`, ""));
  const config = { constellation: { n: 2, loopHours: 4 }, stations: { file: name, ...options } };
  return { stations: sceneFrom(config, folder, { warn }).stations, warnings };
}
