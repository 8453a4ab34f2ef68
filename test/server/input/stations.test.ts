import { dirname } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sceneFrom } from "../../../server/input/configs/load-config.ts";
import { angleOf } from "../../../server/input/station-lists/quantities.ts";
import { decodeStationList } from "../../../server/input/station-lists/read-stations.ts";
import { positionOf } from "../../../shared/orbit/earth.ts";
import { SAVINGS } from "../../support/savings.ts";
import { scratchFile } from "../../support/scratch.ts";

const constellation = { n: 2, loopHours: 4 };
const CLEAN = "Name,Lat,Lon,Alt (m)\nTromsø,69.5,18.75,100\nSão Tomé,-0.25,-78.5,2850\n";
const EXPECTED = sceneFrom({
  constellation,
  stations: [
    { name: "Tromsø", latDeg: 69.5, lonDeg: 18.75, altM: 100 },
    { name: "São Tomé", latDeg: -0.25, lonDeg: -78.5, altM: 2850 },
  ],
}).stations;

function load(content, stations = "s.csv") {
  const warnings = [];
  const folder = dirname(scratchFile("s.csv", content));
  const scene = sceneFrom({ constellation, stations }, folder, { warn: (line) => warnings.push(line) });
  return { stations: scene.stations, warnings };
}

const one = (header, row) => load(`Name;${header}\nA;${row}`).stations[0];

describe("a station list gives what a config would", () => {
  it.each(Object.entries(SAVINGS))("when saved with %s", (_, save) => {
    expect(load(save(CLEAN))).toEqual({ stations: EXPECTED, warnings: [] });
  });

  it.each([
    ["semicolons and decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["bars and padding", CLEAN.replaceAll(",", " | ")],
    ["quoted decimal commas", CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"')],
    ["a sep= line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["titles and empty rows", `"Sites; by latitude, 2026",,,\n,,,\n${CLEAN.replaceAll("\n", "\n\n,,,\n")}`],
    ["an empty first column", CLEAN.replace(/^(?=.)/gm, ",")],
    ["a row of units", CLEAN.replace(" (m)\n", "\n,deg,deg,m\n")],
    ["a header on two lines", CLEAN.replace("Lat,", '"Latitude\n(deg)",')],
    ["a repeated header", CLEAN.replace("São", "Name,Lat,Lon,Alt (m)\nSão")],
    ["the config's own keys", CLEAN.replace("Lat,Lon,Alt (m)", "latDeg,lonDeg,altM")],
    [
      "another order, case and columns",
      'ID,HEIGHT_M,Notes,LONGITUDE (°E),Location,Station Name,Type,latitude [deg]\n1,100,"a\nb, ""c""",18.75,Norway,Tromsø,SLR,69.5\n2,2850,,281.5,,São Tomé,,-0.25',
    ],
    [
      "hemispheres in columns",
      "Site,Lat,N/S,Long,E/W,Elevation\nTromsø,69.5,N,18.75,E,100\nSão Tomé,0.25,S,78.5,W,2850",
    ],
    [
      "hemispheres under the coordinates' names",
      "Site name,Name,Lat,Lat N/S,Lon,Alt,Direction,Lon Dir\nx,Tromsø,69.5,N,18.75,100,W,E\ny,São Tomé,0.25,S,78.5,2850,E,W",
    ],
    [
      "minutes in columns",
      "Name,Lat Deg,Lat Min,,Lon Deg,Min,Sec,Alt\nTromsø,69,30,N,18,45,0,100\nSão Tomé,0,15,S,-78,30,,2850",
    ],
    [
      "longitudes that count west",
      "Name,Lat,Longitude (°W),Alt\nTromsø,69.5,-18.75,100\nSão Tomé,-0.25,78.5,2850",
    ],
    [
      "two spellings that agree",
      "Name,Lat (DD),Lat (DMS),Lon,Alt\nTromsø,69.5,69 30 01,18.75,100\nSão Tomé,,0°15'S,-78.5,2850",
    ],
  ])("with %s", (_, text) => {
    expect(load(text)).toEqual({ stations: EXPECTED, warnings: [] });
  });

  it("in Windows-1252, and says how it read a name", () => {
    const { stations, warnings } = load(Buffer.from(CLEAN, "latin1"));
    expect(stations).toEqual(EXPECTED);
    expect(warnings).toEqual([expect.stringContaining('Windows-1252, in which a name reads "Tromsø"')]);
    expect(load(Buffer.from("Name,Lat,Lon\nA\x92s,1\xB030\x92,2", "latin1")).stations).toMatchObject([
      { name: "A’s", latDeg: 1.5 },
    ]);
  });

  it("in another code page, once that is named", () => {
    const bytes = Buffer.from("Name,Lat,Lon\n\xCA\xE8\xBF\xE2,50.45,30.52", "latin1");
    expect(() => load(bytes)).toThrow("or give its code page");
    expect(load(bytes, { file: "s.csv", encoding: "windows-1251" })).toMatchObject({
      stations: [{ name: "Київ" }],
      warnings: [],
    });
    expect(() => load(bytes, { file: "s.csv", encoding: "runes" })).toThrow(
      "stations.encoding must name an encoding",
    );
  });

  it("with a role, a mask, an antenna and carriers", () => {
    expect(
      one(
        "Lat;Lon;Role;Min elevation (deg);Antenna;beamwidthDeg;Uplink (MHz)",
        "1;2;Gateway;7,5;fixed;9;14000",
      ),
    ).toMatchObject({
      role: "gateway",
      minElevationDeg: 7.5,
      antenna: { type: "fixed", beamwidthDeg: 9 },
      carriers: { uplinkMHz: 14_000 },
    });
  });
});

describe("an angle", () => {
  it.each([
    "-33.51",
    "−33,51",
    "33.51 S",
    "S 33.51",
    "33.51°s",
    "33.51 South",
    "-3.351E+01",
    "'-33.51",
    `33°30'36"S`,
    "33º 30′ 36″ S",
    "33°30’36’’S",
    "-33 30 36",
    "-33:30:36",
    "33-30-36S",
    "S33°30.6'",
    "-33d30m36s",
    "33d 30m 36s S",
  ])("may be written %s", (text) => {
    expect(angleOf(text, "NS")).toBeCloseTo(-33.51, 12);
  });

  it("in degrees, minutes and seconds keeps its sign, also below one degree", () => {
    const part = fc.integer({ min: 0, max: 59 });
    fc.assert(
      fc.property(fc.constantFrom(0, 1, 179), part, part, (d, m, s) => {
        for (const text of [`-${d}°${m}'${s}"`, `${d} ${m} ${s} W`]) {
          expect(angleOf(text, "EW") * 3600).toBeCloseTo(-(d * 3600 + m * 60 + s), 6);
        }
      }),
    );
  });
});

describe("units", () => {
  it.each([
    ["Alt (km)", "1.5;2;2.85", 2850],
    ["Elevation [ft]", "1.5;2;1000", 304.8],
    ["Alt", "1.5;2;1000 ft", 304.8],
    ["Alt", "1.5;2;2,850", 2850],
    ["Alt", "1,5;2;2,850", 2.85],
    ["Alt", "1,5;2;2.850", 2850],
    ["Alt", "1;2;2.850,5", 2850.5],
    ["Alt", "1;2;2 850 m", 2850],
    ["Alt", "1;2;", 0],
  ])("under %s, %s is %d m high", (title, row, altM) => {
    expect(one(`Lat;Lon;${title}`, row).altM).toBe(altM);
  });

  it("places a station by geodetic latitude and metres on WGS-84", () => {
    // At 45° on the ellipsoid, the distances from the axis and the equator are 4517.590879 and 4487.348409 km.
    const { x, z } = positionOf(one("Lat;Lon;Alt", "45;0;1000"));
    expect([x, z]).toEqual([4517.590879, 4487.348409].map((km) => expect.closeTo(km + Math.SQRT1_2, 5)));
  });

  it("turns radians into degrees", () => {
    expect(one("Lat (rad);Lon (rad)", `${Math.PI / 4};${1.5 * Math.PI}`)).toMatchObject({
      latDeg: 45,
      lonDeg: -90,
    });
  });

  it.each([
    [
      "Name,Lat,Lon\nA,0.9,3.1\nB,-0.5,1\nC,1.2,5",
      ":1: the coordinates are read as degrees, but look like radians",
    ],
    [
      "Name,Lat,Lon,Alt\nA,9,3,0.5\nB,5,1,2.85\nC,12,5,0",
      ':1: "Alt" is read as metres, but looks like kilometres',
    ],
    ["Name,Lat,Lon,Alt (yd)\nA,9,3,50", ':1: the column "Alt (yd)" is not read'],
    ["Name,Lat,Lon,Elevation (deg)\nA,9,3,5", ':1: the column "Elevation (deg)" is not read'],
    ["Name,Lat,Lon\nA,0,0", ':2: "A" is at 0°, 0°'],
    ["Name,Lat,Lon\nA,9,3\nTotal,9,3", ":3: this row is a total"],
    ["Name,Lat,Lon\nA,9,3\n\nSource: a map", ':4: "Source: a map" stands alone in its row'],
    ["Name,Lat,Lon\nA,9,3\n# B,1,2", ":3: this row begins with #"],
  ])("warns of %j", (text, warning) => {
    expect(load(text).warnings).toEqual([expect.stringContaining(`s.csv${warning}`)]);
  });
});

it.each([
  ["A,1,2\nB,3,4", ": none of the first 100 rows is the header"],
  ["Title\nName,Lat,X\nA,1,2", ':2: no column is headed "Longitude"'],
  ["Name,Geocentric latitude,Lon\nA,1,2", ":1: latitudes must be geodetic"],
  ["Name,Lat,Lon\nA,59,9,10,7", ":2: this row has 5 cells, and the header has 3"],
  ["Name,Lat,Lon\nA,1,2\nB;3;4", ':3: there is no value under "Lat"'],
  ['Name,Lat,Lon,Notes\nA,1,2,"a\n\nb"\n\nB,,2', ':6: there is no value under "Lat"'],
  [
    "Name,Lat,Lon\nA,151.2,-33.9",
    ':2: "151.2" under "Lat" is beyond 90°. Are latitude and longitude swapped?',
  ],
  ["Name,Lat,Lon\nA,10 E,50 N", ':2: "10 E" under "Lat" is marked E'],
  ["Name,Lat,Lon\nA,-33 S,1", ':2: "-33 S" under "Lat" has both a minus sign and a hemisphere'],
  ["Name,Lat,Lon\nA,33 61,1", ':2: "33 61" under "Lat" has 60 or more minutes'],
  ["Name,Lat,Lon\nA,33.5 30,1", ':2: "33.5 30" under "Lat" has a fraction before its last part'],
  [
    "Name;Lat;Lon;Alt\nA;1;2;1,234",
    ':2: "1,234" under "Alt" may have a decimal mark or a thousands separator',
  ],
  ["Name,Lat,Latitude,Lon\nA,1,2,3", ':2: the columns "Lat" and "Latitude" disagree'],
  ["Name,Lat,Lon,Alt\nA,1,2,500000", ":2: altM must be at most 20000"],
  ["Name,Lat,Lon,Role\nA,1,2,gatway", ':2: role: unknown value "gatway". Did you mean "gateway"?'],
  ["Name,Lat,Lon\nA,1,2\nA,3,4", ':3: two stations are named "A". Rename one. The other is at s.csv:2.'],
  ['Name,Lat,Lon\nA,1,2\n\n"B,3,4\nC,5,6', ":4: a quotation mark opens a cell and never closes it"],
  [`Name,Lat,Lon\n${"A,1,2\n".repeat(300_000)}`, ":11002: there are more than 10000 stations"],
])("a station list is refused with its row and cause: %#", (text, message) => {
  expect(() => decodeStationList(Buffer.from(text), "s.csv", () => {}, {})).toThrow(`s.csv${message}`);
});
