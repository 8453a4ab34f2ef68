import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { toEme2000 } from "../../../server/input/ephemerides/frames.ts";
import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import { lookAt, observerAt } from "../../../shared/orbit/look.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import {
  EOP_WRITERS,
  type EopDay,
  gapKm,
  HIGH_KM,
  LOW_KM,
  mjdOf,
  readFiles,
  stateAt,
  steps,
} from "../../support/ephemeris-files.ts";
import { runExport } from "../../support/export-command.ts";
import { needInstalledPeer } from "../../support/installed-peers.ts";
import { needProgram, needShared } from "../../support/needs.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";

const SOURCE = fileURLToPath(new URL("OrekitTruth.java", import.meta.url));
const LOOK_TOLERANCE_DEG = 0.001;
const RANGE_TOLERANCE_KM = 0.002;
/** Rows are written to the millimetre, and Orekit interpolates through their velocities too. */
const INERTIAL_TOLERANCE_KM = 0.00001;
/** The product's nutation has five terms, and these orbits are 55,000 km out. */
const EARTH_FIXED_TOLERANCE_KM = 0.03;

/** TAI − UTC, as the US Naval Observatory lays it out. */
const LEAP_SECONDS = [
  ["2009 JAN", 2454832.5, 34],
  ["2012 JUL", 2456109.5, 35],
  ["2015 JUL", 2457204.5, 36],
  ["2017 JAN", 2457754.5, 37],
].map(
  ([month, day, seconds]) => ` ${month}  1 =JD ${day}  TAI-UTC=  ${seconds}.0  S + (MJD - 41317.) X 0.0  S\n`,
);

const [java, jars] = [needProgram("java"), needInstalledPeer("orekit")];
const published = needShared("public/eop");

function orekit(eopFile: string, requests: (string | number)[][]): number[][][] {
  const data = scratchFolder();
  writeFileSync(join(data, "tai-utc.dat"), LEAP_SECONDS.join(""));
  copyFileSync(eopFile, join(data, basename(eopFile)));
  const input = requests.map((request) => `${request.join("\t")}\n`).join("");
  const { stdout, stderr } = spawnSync(java, ["-cp", join(jars, "*"), SOURCE, data], {
    input,
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return JSON.parse(`[${stdout.trim().split("\n")}]`);
}

function finalsAround(midnightMs: number, valuesOn: (day: number) => number[]): string {
  const days = steps(-10, 10, 1).map((day) => [mjdOf(midnightMs) + day, ...valuesOn(day)] as EopDay);
  return scratchFile("finals2000A.all", EOP_WRITERS.finals2000A(days));
}

/** Orekit writes four hours of each case as an OEM, and says where it sees the satellite between the rows. */
function lookErrors(eopFile: string, startMs: number) {
  const folder = scratchFolder();
  const timesMs = steps(startMs + 7000, startMs + 14_400_000, 97_000);
  const cases = ["EME2000", "GCRF", "ICRF", "TEME", "ITRF2020"].flatMap((frame) =>
    [LOW_KM, HIGH_KM].flatMap((radiusKm) =>
      ["UTC.kvn", "UTC.xml", "TAI.kvn", "GPS.xml", "TT.kvn"].map((form) => {
        const file = join(folder, `${frame}-${radiusKm}-${form}`);
        return { file, frame, radiusKm, timeSystem: form.split(".")[0] };
      }),
    ),
  );
  const times = [startMs, ...timesMs].map(isoTime);
  const truths = orekit(
    eopFile,
    cases.map(({ file, frame, timeSystem, radiusKm }) => [
      "write",
      file,
      frame,
      timeSystem,
      radiusKm,
      ...times,
    ]),
  );
  return cases.map((one, at) => {
    const worst = (orientation?: string) => {
      const { segments, warnings } = readFiles([one.file], orientation);
      expect(warnings).toEqual([]);
      const errors = truths[at].map(([latDeg, lonDeg, azimuthDeg, elevationDeg, rangeKm], row) => {
        const look = lookAt(observerAt({ latDeg, lonDeg, altM: 0 }), stateAt(segments, timesMs[row]));
        return [separationDeg(look, { azimuthDeg, elevationDeg }), Math.abs(look.rangeKm - rangeKm)];
      });
      return { deg: Math.max(...errors.map(([deg]) => deg)), km: Math.max(...errors.map(([, km]) => km)) };
    };
    return { ...one, given: worst(eopFile), without: worst() };
  });
}

function expectAgreement(errors: ReturnType<typeof lookErrors>) {
  expect(errors).toHaveLength(50);
  for (const { file, given } of errors) {
    expect(given.deg, file).toBeLessThan(LOOK_TOLERANCE_DEG);
    expect(given.km, file).toBeLessThan(RANGE_TOLERANCE_KM);
  }
}

describe.skipIf(!java || !jars)("Orekit", () => {
  it("reads an exported OEM, and finds each satellite where the product flies it", () => {
    const file = scratchFile("n4.oem", runExport("oem", "n4", "--hours", "12").stdout);
    const { satellites, stateOf } = createConstellation(loadConfig("n4").orbits);
    const timesMs = steps(EPOCH_MS, EPOCH_MS + 43_200_000, 1_234_567);
    const truths = orekit(
      finalsAround(EPOCH_MS, () => [0, 0, 0]),
      satellites.map((id) => ["read", file, id, ...timesMs.map(isoTime)]),
    );
    expect(truths.flat()).toHaveLength(18 * 35);
    for (const [at, id] of satellites.entries()) {
      for (const [row, timeMs] of timesMs.entries()) {
        const [state, truth] = [stateOf(id, timeMs), truths[at][row]];
        expect(gapKm(toEme2000(state, timeMs).positionKm, truth)).toBeLessThan(INERTIAL_TOLERANCE_KM);
        expect(gapKm(state.positionKm, truth.slice(3))).toBeLessThan(EARTH_FIXED_TOLERANCE_KM);
      }
    }
  });

  it("agrees on the look angles from its own OEMs through a leap second, but only with the Earth orientation", () => {
    const leapMs = Date.UTC(2017, 0, 1);
    const eopFile = finalsAround(leapMs, (day) => [
      0.2 - day * 0.002,
      0.4 + day * 0.001,
      (day < 0 ? -0.41 : 0.59) - day * 0.001,
    ]);
    const errors = lookErrors(eopFile, leapMs - 7_200_000);
    expectAgreement(errors);
    // The frame bias is too small for that tolerance, but only the right one makes the two frames agree.
    const [eme2000, gcrf] = ["EME2000", "GCRF"].map(
      (name) => errors.find(({ frame }) => frame === name).given,
    );
    expect(gcrf.deg).toBeCloseTo(eme2000.deg, 7);
    for (const { file, without } of errors.filter(({ frame }) => frame !== "ITRF2020")) {
      expect(without.deg, file).toBeGreaterThan(LOOK_TOLERANCE_DEG);
    }
  });

  it.skipIf(!published).each([
    ["finals2000A.daily", "2011-06-15T22:00:00Z"],
    ["eopc04_20.2022-now.csv", "2022-03-20T10:00:00Z"],
  ])("agrees on the look angles with the IERS's %s", (name, start) => {
    expectAgreement(lookErrors(join(published, name), Date.parse(start)));
  });
});
