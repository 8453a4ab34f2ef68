import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { checkFile } from "../../../server/input/check-file.ts";
import { readElements } from "../../support/element-files.ts";
import { tle } from "../../support/orbit-files.ts";
import { scratchFile } from "../../support/scratch.ts";
import { kml, loadStations, placemark, workbook, zipOf } from "../../support/station-files.ts";

const bytes = (text) => Buffer.from(text.padEnd(600, "\0"), "latin1");
const xml = (root) => `<?xml version="1.0"?>\n<!-- saved -->\n<${root} version="1">\n</${root}>`;

it.each([
  ["an old Excel workbook (.xls)", bytes("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")],
  [
    "an OpenDocument spreadsheet (.ods)",
    zipOf({ mimetype: "application/vnd.oasis.opendocument.spreadsheet" }),
  ],
  ["a binary Excel workbook (.xlsb)", zipOf({ "xl/workbook.bin": "x" })],
  ["a word processor's document", zipOf({ "word/document.xml": "x" })],
  ["a zip archive of a shapefile", zipOf({ "sites.dbf": "x", "sites.shp": "x" })],
  ["a zip archive, which", zipOf({ "sites.csv": "x" })],
  ["a shapefile", bytes("\0\0\x27\x0A")],
  ["a dBASE table", bytes(`${"\x03\x7E\x01\x02\x02".padEnd(32, "\0")}${"Name".padEnd(11, "\0")}C`)],
  ["a GeoPackage", bytes(`${"SQLite format 3".padEnd(68, "\0")}GPKG`)],
  ["a PDF", "%PDF-1.7\n"],
  ["a Unix compress file (.Z)", bytes("\x1F\x9D\x90")],
  ["a bzip2 file", bytes("BZh91AY&SY")],
  ["an xz file", bytes("\xFD7zXZ")],
  ["a tar archive", gzipSync(bytes(`${"a.tle".padEnd(257, "\0")}ustar`))],
  ["a SPICE kernel", bytes("DAF/SPK ")],
  ["a SPICE kernel", "KPL/LSK\n\n\\begindata\n"],
  ["a RINEX file", `${"     3.04           N: GNSS NAV DATA    J: QZSS".padEnd(60)}RINEX VERSION / TYPE\n`],
  ["an STK ephemeris (.e)", "stk.v.12.0\n\nBEGIN Ephemeris\n"],
  ["a GPX file", xml("gpx")],
  ["an Excel 2003 XML workbook", xml("Workbook")],
  ["TopoJSON", '{"type":"Topology","objects":{"a":{"type":"Point"}}}'],
  ["a Gpredict transponder file", "[Mode V/U FM]\nUP_LOW=145990000\nDOWN_LOW=437800000\nMODE=FM\n"],
  ["a SEM almanac", "31  CURRENT.ALM\n 351 405504\n\n1\n63\n0\n"],
  ["a Gpredict module", "[GLOBAL]\nSATELLITES=1;2\n"],
  [
    "AMSAT's verbose format",
    "To all\n\nSatellite: AO-1\nCatalog number: 90001\nEpoch time:      26002.12784351\n",
  ],
  ...["OPM", "OCM", "CDM", "TDM", "AEM"].flatMap((name) => [
    [`a CCSDS ${name}`, `CCSDS_${name}_VERS = 2.0\nOBJECT_NAME = A\n`],
    [`a CCSDS ${name}`, xml(name.toLowerCase())],
  ]),
])("%s is refused by name, whatever it is given as", (name, content) => {
  const file = scratchFile("f", content);
  for (const read of [() => checkFile(file, {}), () => readElements(file), () => loadStations(content)])
    expect(read).toThrow(name);
});

it.each([
  ["a CCSDS OEM", `CCSDS_OEM_VERS = 2.0\n${tle("").replace(/^(?=.)/gm, "COMMENT ")}`],
  ["a CCSDS OEM", xml("oem")],
  ["an SP3 file", "#dP2026  1  2  0  0  0.00000000      96 ORBIT IGS20 FIT  XYZ\n"],
])("%s that is given as elements is sent to the key ephemeris", (name, text) => {
  expect(() => readElements(scratchFile("f", text))).toThrow(
    new RegExp(`${name}.*constellation: { ephemeris: FILE }`),
  );
});

it("a file of one kind that is given as another says where it belongs", () => {
  expect(() => loadStations(tle())).toThrow("these are orbital elements, not stations");
  expect(() => readElements(scratchFile("f", kml(placemark("A", "1,2"))))).toThrow("this is a station list");
  expect(() => readElements(scratchFile("f", workbook({ A: [] })))).toThrow("read only as a station list");
});
