import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import reference from "../../reference/n6.json";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

function design(line, cwd = ROOT) {
  const args = [...LOOPKEEPER, "design", ...line.split(" ").filter(Boolean)];
  return spawnSync(process.execPath, args, { encoding: "utf8", cwd });
}

const near = (figures, digits) =>
  Object.fromEntries(
    Object.entries(figures).map(([key, value]) => [
      key,
      typeof value === "number" ? expect.closeTo(value, digits) : value,
    ]),
  );

describe("design", () => {
  it("prints the reference's figures as JSON alone, with ISO times and GeoJSON outlines", () => {
    const { status, stdout, stderr } = design("n6 --json");
    expect([status, stderr]).toEqual([0, ""]);
    const { worstElevationDeg, ...figures } = reference.design;
    const printed = JSON.parse(stdout);
    expect(printed).toMatchObject({
      ...near(figures, 1),
      worstElevationDeg: worstElevationDeg.map((value) => expect.closeTo(value, 1)),
      closestApproachKm: 0,
      closestApproach: { time: reference.handovers[0].time },
      satellites: reference.satellites.map((satellite) => near(satellite, 3)),
      loops: reference.loops.map((loop) => near(loop, 3)),
      handoversPerDay: expect.closeTo(24),
    });
    expect(printed.gatewayAreas[0].outline.type).toBe("MultiPolygon");
  });

  it("says first that the paper's design collides, and describes the sites asked for", () => {
    const { stdout } = design("n4 --site London --site -30,20 --frequency-mhz 1500");
    expect(stdout).toMatch(/^Danger +The satellites collide at every handover/);
    expect(stdout).toMatch(/^London +L1 +always .* 3\.09 /m);
    expect(stdout).toMatch(/^-30,20 +L4 +always/m);
    expect(stdout).not.toMatch(/^Tokyo/m);
  });

  it("gives the cost of a separation and the drift under SGP4", () => {
    const { stdout } = design("n4-flight");
    expect(stdout).not.toContain("Danger");
    expect(stdout).toMatch(/What the separation costs[\s\S]+Drift without station-keeping[\s\S]+^L1 +365 /m);
  });

  it("analyses an imported fleet", () => {
    expect(JSON.parse(design("tundra --json").stdout)).toMatchObject({
      worstElevationDeg: [expect.any(Number), null],
      planes: null,
      gatewayAreas: [],
      loops: [{ id: "L1", unheldS: 0 }],
    });
  });

  it("finds the fewest satellites, as a config that gives what the sweep promised", () => {
    const { stdout } = design("--sweep --n 3-4 --tracks 1 --elevation 20");
    const folder = dirname(scratchFile("best.yaml", /^constellation: .*$/m.exec(stdout)[0]));
    const { satellites, worstElevationDeg } = JSON.parse(design("best.yaml --json", folder).stdout);
    expect(satellites.length).toBeLessThan(15);
    expect(worstElevationDeg[0]).toBeGreaterThanOrEqual(20);
  });

  it("exits 1 when no design will do, and says which it left out", () => {
    const { status, stdout, stderr } = design(
      "--sweep --n 2,4 --tracks 1 --loop-hours 5 --elevation 60 --json",
    );
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { designs: [{ n: 4 }], fewest: null }]);
    expect(stderr).toContain("n = 2: loopHours 5 needs 14.4 satellites");
  });

  it.each([
    ["", "design needs a CONFIG"],
    ["n4 --loop-hours 4", "--loop-hours needs --sweep"],
    ["--report n4", "CONFIG comes first"],
    ["n4 --geojson fleet.json", "ends in .geojson"],
    ["n4 --geojson package.json/a.geojson", "package.json/a.geojson cannot be written"],
    ["n4 --site Sidney", 'Did you mean "Sydney"?'],
    ["--sweep --report", "cannot be used with"],
    ["--sweep --n 4-2", "runs backwards"],
    ["--sweep --n 1,,2", "--n must be a whole number"],
    ["--sweep --n 20", "160 loops"],
    ["--sweep --n 2 --loop-hours 5", "Use 4.8"],
  ])("exits 2 on: %s", (line, message) => {
    expect(design(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  it("has a library whose example in the manual runs as written", () => {
    const [, code] = /```js\n([\s\S]+?)```/.exec(readFileSync(join(ROOT, "docs/design.md"), "utf8"));
    const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", code], {
      encoding: "utf8",
      cwd: ROOT,
    });
    expect(stdout.trim().split("\n")).toEqual(
      [...code.matchAll(/\/\/ (.*)$/gm)].map(([, printed]) => printed),
    );
  });
});
