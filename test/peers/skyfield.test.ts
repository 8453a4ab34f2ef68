import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { separationDeg } from "../../shared/orbit/antenna-beam.ts";
import { exported, oemSegments, runExport } from "../support/export-command.ts";
import { hasPythonModule, PYTHON } from "../support/python.ts";

const SCRIPT = fileURLToPath(new URL("skyfield_truth.py", import.meta.url));
const SVALBARD = [78.23, 15.39, 500];
const LOOK_TOLERANCE_DEG = 0.02;
const POSITION_TOLERANCE_KM = 1;

const gap = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

function skyfield(times) {
  const input = JSON.stringify({ tle: exported("tle", "n4-flight"), site: SVALBARD, times });
  const { stdout, stderr } = spawnSync(PYTHON, [SCRIPT], { input, encoding: "utf8", maxBuffer: 2 ** 26 });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe.skipIf(!hasPythonModule("skyfield"))("Skyfield, given the 3LE of n4-flight", () => {
  const span = ["--hours", "8760", "--step", "86000"];

  it("agrees with the pointing table through a year", () => {
    const rows = parse(exported("pointing", "n4-flight", "--site", "Svalbard", ...span), {
      columns: true,
      cast: true,
    });
    const times = [...new Set(rows.map(({ time }) => time))];
    const truth = skyfield(times);
    expect(rows).toHaveLength(4 * 368);
    for (const row of rows) {
      const [{ azimuthDeg, elevationDeg, rangeKm }, at] = [truth[row.satellite], times.indexOf(row.time)];
      expect(separationDeg(row, { azimuthDeg: azimuthDeg[at], elevationDeg: elevationDeg[at] })).toBeLessThan(
        LOOK_TOLERANCE_DEG,
      );
      expect(row.rangeKm).toBeCloseTo(rangeKm[at], 2);
    }
  });

  it("agrees with the OEM through a year", () => {
    const segments = oemSegments(runExport("oem", "n4-flight", ...span).stdout);
    const truth = skyfield(segments[0].times.map((time) => `${time}Z`));
    expect(segments).toHaveLength(18);
    for (const { OBJECT_NAME: name, states } of segments) {
      const { positionKm, velocityKmS } = truth[name];
      expect(Math.max(...positionKm.map((place, at) => gap(place, states[at])))).toBeLessThan(
        POSITION_TOLERANCE_KM,
      );
      expect(Math.max(...velocityKmS.map((speed, at) => gap(speed, states[at].slice(3))))).toBeLessThan(1e-5);
    }
  });
});
