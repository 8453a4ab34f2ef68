import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkFile } from "../../../server/input/check-file.ts";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { horizonFrom } from "../../../server/input/horizons/horizon-points.ts";
import { parseHorizon } from "../../../server/input/horizons/read-horizon.ts";
import { SAVINGS } from "../../support/savings.ts";
import { scratchFile } from "../../support/scratch.ts";
import { featureCollection, loadStations, point } from "../../support/station-files.ts";

const PAIRS = [
  [0, 5],
  [90, 5],
  [90, 22.5],
  [180, -1.25],
];
const pointsOf = (pairs) => pairs.map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg }));
const POINTS = pointsOf(PAIRS);
const lines = (write) => `${PAIRS.map(write).join("\n")}\n`;
const SPACED = lines((pair) => pair.join(" "));
const STK = `stk.v.11.0\nBEGIN AzElMask\n  NumberOfPoints 4\n  BEGIN AzElMaskData\n${SPACED}  END AzElMaskData\nEND AzElMask\n`;

const configWith = (horizon) => ({
  constellation: { n: 2, loopHours: 4 },
  stations: [{ name: "A", latDeg: 1, lonDeg: 2, horizon }],
});
const inFile = (content) =>
  sceneFrom(configWith("h"), dirname(scratchFile("h", content))).stations[0].horizon;

describe("a horizon in a config", () => {
  it.each([[PAIRS], [POINTS], [PAIRS.toReversed()]])("may be written %j", (horizon) => {
    expect(sceneFrom(configWith(horizon)).stations[0].horizon).toEqual(POINTS);
  });

  it("is the same from whichever point it is listed, either way round", () => {
    const anyPoints = fc
      .uniqueArray(fc.integer({ min: 0, max: 359 }), { minLength: 3, maxLength: 8 })
      .map((azimuths) =>
        pointsOf(
          azimuths
            .sort((a, b) => a - b)
            .flatMap((azimuth) => [
              [azimuth, 1],
              [azimuth, 20],
            ]),
        ),
      );
    fc.assert(
      fc.property(anyPoints, fc.nat(), fc.boolean(), (points, turn, isReversed) => {
        const start = turn % points.length;
        const listed = [...points.slice(start), ...points.slice(0, start)];
        expect(horizonFrom(isReversed ? listed.toReversed() : listed)).toEqual(points);
      }),
    );
  });

  it.each([
    ["[[0, 5], [400, 5]]", "c:4: stations[0].horizon[1][0] must be at most 360"],
    ["[{ azimuthDeg: 0, elevation: 5 }]", 'Did you mean "elevationDeg"?'],
    ["[[90, 1], [270, 1], [0, 1], [180, 1], [90, 9], [300, 1]]", "c:4: the azimuth 90 has two elevations"],
    ["none.txt", "none.txt: there is no such file"],
  ])("written %s is refused with its place", (horizon, message) => {
    const text = `constellation: { n: 2, loopHours: 4 }\nstations:\n- { name: A, latDeg: 1, lonDeg: 2,\n    horizon: ${horizon} }`;
    expect(() => loadConfig(scratchFile("c", text))).toThrow(message);
  });

  it("is refused where all of them come to too many points", () => {
    const folder = dirname(
      scratchFile("h", Array.from({ length: 3600 }, (_, at) => `${at / 10} 5`).join("\n")),
    );
    const stations = Array.from({ length: 56 }, (_, at) => ({
      name: `S${at}`,
      latDeg: 1,
      lonDeg: 2,
      horizon: "h",
    }));
    expect(() => sceneFrom({ ...configWith("h"), stations }, folder)).toThrow(
      "more than 200000 points in all",
    );
  });
});

describe("a horizon's file", () => {
  it.each(
    Object.entries({
      "Stellarium's list": `# from the roof\n; by Ada\n${SPACED}`,
      "an STK mask": STK,
      "bare CSV": lines(String),
      "a title": `Azimuth and elevation from the roof\n\n${SPACED}`,
      "a header with units": `Azimuth (deg)  Elevation (deg)\n${SPACED}`,
      "other columns, in another order": `Elevation (°),What,Azimuth (°)\n${lines(([az, el]) => `${el},"tree, big",${az}`)}`,
      "the terrain's height beside its angle": `Azimuth,Elevation (m),Altitude (°)\n${lines(([az, el]) => [az, 80, el])}`,
      "decimal commas": `az;alt\n${lines((pair) => pair.join(";")).replaceAll(".", ",")};\n`,
      "tabs and notes": lines((pair) => `${pair.join("\t")} # mast`),
      radians: `az_rad,el_rad\n${lines((pair) => pair.map((angle) => (angle * Math.PI) / 180))}`,
      JSON: JSON.stringify(PAIRS, null, 1),
    }),
  )("may have %s", (_, text) => {
    expect(inFile(text)).toEqual(POINTS);
    expect(checkFile(scratchFile("h", text), {})).toMatchObject({ kind: "horizon", horizon: POINTS });
  });

  it.each(Object.entries(SAVINGS))("may be saved with %s", (_, save) => {
    expect(inFile(save(STK))).toEqual(POINTS);
  });

  it("gets a warning if its angles look like radians", () => {
    const warnings = [];
    parseHorizon("0 0.1\n1.6 0.2\n3.1 0.1\n4.7 0.3", "h", (line) => warnings.push(line));
    expect(warnings).toEqual([expect.stringContaining("look like radians")]);
  });

  it.each([
    ["0 5\n90 1O\n", 'h:2: this line must hold an azimuth and an elevation, not "90 1O"'],
    ["O 5\n90 10\n", "h:1: this line must hold"],
    ["0 5 7\n", "Head a wider table with Azimuth and Elevation"],
    ["5 0\n5 180\n", "h:2: the elevation 180 is not from -90 to 90. Does the azimuth come first?"],
    ["-90 5\n", "h:1: the azimuth -90 is not from 0 to 360"],
    [STK.replace("180 -1.25\n", ""), "h: NumberOfPoints is 4, but there are 3"],
    ["CCSDS_AEM_VERS = 1.0\n", "h: this is a CCSDS AEM"],
    ["", "h: the file holds no horizon"],
    ["1 2\n".repeat(7201), "h:7201: a horizon may have 7200 points"],
  ])("is refused with its line and cause: %#", (text, message) => {
    expect(() => inFile(text)).toThrow(message);
  });
});

describe("a horizon in a station list", () => {
  const listed = (cell, title = "Horizon") => loadStations(`Name,Lat,Lon,${title}\nA,1,2,"${cell}"\nB,3,4,`);

  it.each([
    "0 5; 90 5; 90 22.5; 180 -1.25",
    "0:5 90:5 90:22.5 180:-1.25",
    "0:5,90:5,90:22.5,180:-1.25",
    "0,5;90,5;90,22.5;180,-1.25",
    "0/5; 90/5; 90/22,5; 180/-1,25",
    "(0, 5), (90, 5), (90, 22.5), (180, -1.25)",
    JSON.stringify(PAIRS),
  ])("may be written %s", (cell) => {
    expect(listed(cell).stations.map(({ horizon }) => horizon)).toEqual([POINTS, undefined]);
    expect(listed(cell, "Horizon mask").stations[0].horizon).toEqual(POINTS);
  });

  it("may be a feature's list, a number, or a file beside the list", () => {
    expect(
      loadStations(featureCollection(point([1, 2], { name: "A", horizon: POINTS }))).stations[0].horizon,
    ).toEqual(POINTS);
    expect(listed("12").stations[0].horizon).toEqual(pointsOf([[0, 12]]));
    const list = scratchFile("s", "Name,Lat,Lon,Horizon\nA,1,2,roof.aem");
    writeFileSync(join(dirname(list), "roof.aem"), STK);
    expect(checkFile(list, {}).stations[0].horizon).toEqual(POINTS);
  });

  it("is refused if its points have a mistake, and left with a warning if it is a note", () => {
    expect(() => listed("0 5; 90")).toThrow('s:2: "0 5; 90" under "Horizon" is no list of points');
    expect(() => listed("0 5; 400 5")).toThrow("is no horizon: the azimuth 400");
    expect(listed("trees").warnings).toEqual([
      expect.stringContaining('s:2: "trees" under "Horizon" is neither'),
    ]);
  });
});
