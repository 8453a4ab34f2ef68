import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  earthOrientationSummary,
  readEarthOrientation,
} from "../../../../server/input/ephemerides/read-earth-orientation.ts";
import { distance } from "../../../../shared/orbit/vector.ts";
import {
  gapKm,
  MILLIMETRE_KM,
  readFiles,
  readTexts,
  stateAt,
  steps,
} from "../../../support/ephemeris-files.ts";
import { needShared } from "../../../support/needs.ts";

const folder = needShared("public");
const read = (name: string) => readFiles([join(folder, name)]);

const JULY = "sp3/COD0MGXFIN_20231890000_01D_05M_ORB.SP3.gz";
const AUGUST = "sp3/COD0MGXFIN_20232230000_01D_05M_ORB.SP3.gz";
const QUARTER_HOURLY = "sp3/Sta21114.sp3.gz";
const COARSE = [expect.stringContaining("too far apart")];

/** The count of satellites; the first one's name, rows and start; and the warnings. */
const GOOD = {
  "oem/bradsease-real-GEO_20s.oem": [1, "TEST_OBJ", 181, "2020-06-01T12:00:00.000Z", []],
  "oem/bradsease-real-GEO_60s.oem": [1, "TEST_OBJ", 61, "2020-06-01T12:00:00.000Z", []],
  "oem/iss-from-tle-gcrf.oem": [1, "ISS", 49, "2017-04-11T22:31:43.121Z", COARSE],
  "oem/iss-nasa-jsc.oem": [1, "ISS", 25, "2022-01-17T12:00:00.000Z", COARSE],
  "oem/orekit-OEMExample5ITRF.txt": [1, "ISS", 49, "2017-04-11T22:31:43.121Z", COARSE],
  "oem/orekit-oemLowerCaseValue.oem": [1, "test", 6, "2015-08-27T00:00:00.000Z", []],
  [JULY]: [118, "G01", 289, "2023-07-07T23:59:42.000Z", []],
  [AUGUST]: [118, "G01", 289, "2023-08-10T23:59:42.000Z", []],
  [QUARTER_HOURLY]: [121, "C01", 97, "2020-06-24T23:59:42.000Z", []],
};
const OF_MARS = ["oem/orekit-OEMExample1.txt", "oem/orekit-OEMExample3.xml"];

/** The worst error in mm, for each kind of orbit, of the epochs that are taken out of a file in GPS time. */
function withheldErrorsMm(name: string, isWithheld: (epoch: number) => boolean, endEpochs: number) {
  const [head, ...epochs] = gunzipSync(readFileSync(join(folder, name)))
    .toString()
    .split(/^(?=\*)/m);
  const { byName } = readTexts(head + epochs.filter((_, at) => !isWithheld(at)).join(""));
  const worst: Record<string, { interior: number; ends: number }> = {};
  for (const [at, epoch] of [...epochs.entries()].filter(([at]) => isWithheld(at))) {
    const [date, ...records] = epoch.trim().split("\n");
    const [year, month, ...rest] = date.split(/\s+/).slice(1, 6).map(Number);
    const part = Math.min(at, epochs.length - 1 - at) < endEpochs ? "ends" : "interior";
    for (const [code, ...texts] of records.map((record) => record.slice(1).split(/\s+/))) {
      const truth = texts.slice(0, 3).map(Number);
      const high = code.startsWith("J") ? "qzss" : "geosynchronous";
      const kind = /E1[48]/.test(code) ? "eccentric" : Math.hypot(...truth) > 35_000 ? high : "medium";
      const { positionKm } = stateAt(byName.get(code), Date.UTC(year, month - 1, ...rest) - 18_000);
      worst[kind] ??= { interior: 0, ends: 0 };
      worst[kind][part] = Math.max(worst[kind][part], Math.ceil(gapKm(positionKm, truth) / MILLIMETRE_KM));
    }
  }
  return worst;
}

describe.skipIf(!folder)("published ephemerides", () => {
  it("are all listed here", () => {
    const names = ["oem", "sp3"].flatMap((kind) =>
      readdirSync(join(folder, kind)).map((name) => `${kind}/${name}`),
    );
    expect(names.sort()).toEqual([...Object.keys(GOOD), ...OF_MARS].sort());
  });

  it.each(Object.entries(GOOD))("%s is read", (name, expected) => {
    const { satellites, segments, warnings } = read(name);
    const start = new Date(segments[0].startMs).toISOString();
    expect([satellites.length, satellites[0].name, satellites[0].rows, start, warnings]).toEqual(expected);
  });

  it.each(OF_MARS)("%s is refused for its centre", (name) => {
    expect(() => read(name)).toThrow('centred on "MARS BARYCENTER"');
  });

  it("give one orbit at steps of 20 s and 60 s", () => {
    const [fine, coarse] = [20, 60].map((step) => read(`oem/bradsease-real-GEO_${step}s.oem`).segments);
    for (const timeMs of steps(fine[0].startMs, fine[0].stopMs, 7000)) {
      const [a, b] = [stateAt(fine, timeMs), stateAt(coarse, timeMs)];
      expect(distance(a.positionKm, b.positionKm)).toBeLessThan(10 * MILLIMETRE_KM);
    }
  });

  it("give one orbit in the GCRF and the ITRF, to the metres of the nutation", () => {
    const [inertial, fixed] = ["oem/iss-from-tle-gcrf.oem", "oem/orekit-OEMExample5ITRF.txt"].map(
      (name) => read(name).segments,
    );
    for (const timeMs of fixed[0].timesMs) {
      expect(distance(stateAt(inertial, timeMs).positionKm, stateAt(fixed, timeMs).positionKm)).toBeLessThan(
        0.003,
      );
    }
  });

  // The aim is 10 mm. Each figure above that is a shortfall, which docs/ephemerides.md explains.
  it.each([
    [JULY, { medium: [2, 5], geosynchronous: [3, 2], qzss: [2, 4], eccentric: [2, 13] }],
    [AUGUST, { medium: [2, 5], geosynchronous: [2, 2], qzss: [2, 2], eccentric: [2, 11] }],
    [
      QUARTER_HOURLY,
      { medium: [12, 1362], geosynchronous: [14, 1301], qzss: [17, 909], eccentric: [8344, 1_620_284] },
    ],
  ])("%s gives back every second epoch as closely as the manual says", (name, limitsMm) => {
    const worst = withheldErrorsMm(name, (at) => at % 2 === 1, 8);
    for (const [kind, [interiorMm, endsMm]] of Object.entries(limitsMm)) {
      expect(worst[kind].interior, kind).toBeLessThanOrEqual(interiorMm);
      expect(worst[kind].ends, kind).toBeLessThanOrEqual(endsMm);
    }
  });

  it.each([
    ["finals2000A.daily", "(IERS finals), with 181 days from 2011-04-09 to 2011-10-06"],
    ["eopc04_20.2022-now.csv", "(EOP CSV), with 605 days from 2022-01-01 to 2023-08-28"],
  ])("come with the Earth orientation of %s", (name, summary) => {
    expect(
      earthOrientationSummary(readEarthOrientation(join(folder, "eop", name), expect.unreachable)),
    ).toContain(summary);
  });
});
