import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { json2satrec, twoline2satrec } from "satellite.js";
import { describe, expect, it } from "vitest";
import { readCatalogue } from "../../../server/input/element-sets/read-elements.ts";
import { readStationList } from "../../../server/input/station-lists/read-stations.ts";
import { readElements } from "../../support/element-files.ts";
import { needShared } from "../../support/needs.ts";

const folder = needShared("public");
const path = (name) => join(folder, name);
const textOf = (name) => readFileSync(path(name), "utf8");

/** How many sets each holds, and the first one's id. */
const ELEMENT_FILES = {
  "loops/beidou3-igso-2023-189.3le": [3, "BEIDOU-3 IGSO-1 (C38)"],
  "loops/beidou3-igso-2023-2026.3le": [3294, "BEIDOU-3 IGSO-1 (C38)"],
  "loops/loops-2026-06.3le": [20, "BEIDOU-2 IGSO-1"],
  "loops/loops-2026-08.csv": [20, "IRNSS-1B"],
  "loops/molniya-2011.3le": [5, "MOLNIYA 1-92"],
  "loops/sirius-tundra-2011.3le": [3, "SIRIUS-3"],
  "omm/ccsds-goes9-doy-epoch.kvn": [1, "GOES 9"],
  "omm/celestrak-glonass.xml": [1, "COSMOS 2433 (720)"],
  "omm/celestrak-nusat-multi.xml": [19, "NUSAT-2 (BATATA)"],
  "omm/celestrak-nusat8.json": [1, "NUSAT-8 (MARIE)"],
  "omm/celestrak-nusat8.kvn": [1, "NUSAT-8 (MARIE)"],
  "omm/celestrak-starlette.kvn": [1, "STARLETTE"],
  "omm/celestrak-vanguard.csv": [1, "VANGUARD 1"],
  "omm/celestrak-vanguard.json": [1, "VANGUARD 1"],
  "omm/celestrak-vanguard.xml": [1, "VANGUARD 1"],
  "omm/spacetrack-nusat8.json": [1, "NUSAT-8 (MARIE)"],
  "omm/spacetrack-nusat8.kvn": [1, "NUSAT-8 (MARIE)"],
  "omm/spacetrack-nusat8.xml": [1, "NUSAT-8 (MARIE)"],
  "tle/bom-spacepad-alpha5.tle": [6, "5"],
};
const XP_FILE = "omm/ccsds-goes9-sgp4xp.kvn";
const QTH_FILE = "stations/sample.qth";
const STATION_FILES = { "stations/afscn-vallado.csv": 15, "stations/slr-vallado.csv": 62 };

/** A file's sets as satellite.js reads them. It takes only TLE and JSON, so other fields are picked out for it. */
function recordsOf(name) {
  const text = textOf(name).replace("\uFEFF", "");
  if (name.endsWith("le"))
    return [...text.matchAll(/^(1 .*)\s+(2 .*)/gm)].map(([, a, b]) => twoline2satrec(a, b));
  const zipped = (keys, values) => Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  const picked = (part, form) =>
    Object.fromEntries([...part.matchAll(form)].map(([, key, value]) => [key, value]));
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const records = {
    json: () => JSON.parse(text),
    csv: () => rows.map((row) => zipped(header, row)),
    kvn: () => [picked(text.replace("2007-064T", "2007-03-05T"), /^(\w+) *= *(.*)/gm)],
    xml: () =>
      text
        .split("<metadata>")
        .slice(1)
        .map((part) => picked(part, /<(\w+)>([^<]*)/g)),
  }[name.split(".").at(-1)]();
  return records.map((record) => json2satrec(record));
}

describe.skipIf(!folder)("other people's files", () => {
  it("are all accounted for here", () => {
    const found = ["omm", "tle", "loops", "stations"].flatMap((sub) =>
      readdirSync(path(sub)).map((name) => `${sub}/${name}`),
    );
    const tested = [...Object.keys(ELEMENT_FILES), XP_FILE, ...Object.keys(STATION_FILES)];
    expect(found.sort()).toEqual([...tested, QTH_FILE].sort());
  });

  it.each(Object.entries(ELEMENT_FILES))(
    "%s gives the elements that satellite.js finds",
    (name, [count, id]) => {
      const sets = readElements(path(name));
      expect([sets.length, sets[0].id]).toEqual([count, id]);
      const degrees = (radians) => expect.closeTo((radians * 180) / Math.PI, 9);
      expect(sets).toMatchObject(
        recordsOf(name).map((record) => ({
          // It drops an OMM's microseconds.
          epochMs: expect.closeTo((record.jdsatepoch - 2_440_587.5) * 86_400_000, -0.4),
          meanMotionRevDay: expect.closeTo((record.nokozai * 720) / Math.PI, 10),
          eccentricity: record.ecco,
          inclinationDeg: degrees(record.inclo),
          raanDeg: degrees(record.nodeo),
          argPerigeeDeg: degrees(record.argpo),
          meanAnomalyDeg: degrees(record.mo),
          bstar: expect.closeTo(record.bstar, 14),
        })),
      );
    },
  );

  it("give one element set alike from every source and notation", () => {
    const [set] = readElements(path("omm/celestrak-nusat8.json"));
    for (const kind of ["json", "kvn", "xml"])
      expect(readElements(path(`omm/spacetrack-nusat8.${kind}`))).toEqual([set]);
  });

  it("keep their long and Alpha-5 numbers", () => {
    const numbers = (name) => readElements(path(name)).map(({ catalogNumber }) => catalogNumber);
    expect(numbers("tle/bom-spacepad-alpha5.tle")).toEqual([5, 11, 12, 270_000, 270_001, 270_003]);
    expect(numbers("loops/loops-2026-08.csv").filter((number) => number > 99_999)).toHaveLength(2);
  });

  it("are refused or remarked on where they are flawed", () => {
    expect(() => readElements(path(XP_FILE))).toThrow(':1: "GOES 9": this is an SGP4-XP element set');
    expect(readCatalogue(path("omm/celestrak-nusat-multi.xml")).entries[0]).toEqual({
      line: 2,
      warning: "this record is empty, and was skipped.",
    });
    const bad = readCatalogue(path("sgp4/SGP4-VER.TLE")).entries.filter(({ fault }) => fault);
    expect(bad.map(({ catalogNumber }) => catalogNumber)).toEqual([33333, 33334, 33335]);
  });

  it("give Gpredict's sample station", () => {
    expect(readStationList(path(QTH_FILE), () => {}).stations).toMatchObject([
      { name: "sample", latDeg: 55.6167, lonDeg: 12.65, altM: 5 },
    ]);
  });

  it.each(Object.entries(STATION_FILES))("%s gives every row", (name, count) => {
    const rows = textOf(name)
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.replace(/".*"/, "").split(","));
    expect(rows).toHaveLength(count);
    expect(readStationList(path(name), () => {}).stations).toMatchObject(
      rows.map(([, , name, , lat, lon, alt]) => ({
        name,
        latDeg: Number(lat),
        lonDeg: expect.closeTo(lon > 180 ? lon - 360 : Number(lon), 9),
        altM: Number(alt),
        role: "terminal",
      })),
    );
  });
});
