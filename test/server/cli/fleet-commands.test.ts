import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { ommText } from "../../../server/reports/exports/omm.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { elementSet, SINKING } from "../../support/fleets.ts";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

function run(line, sets, config = {}) {
  const numbered = sets.map((set, index) => ({ ...set, catalogNumber: index + 1 }));
  const cwd = dirname(scratchFile("fleet.json", ommText(numbered)));
  writeFileSync(
    join(cwd, "c.json"),
    JSON.stringify({ constellation: { elements: "fleet.json" }, ...config }),
  );
  const [command, ...flags] = line.split(" ");
  return spawnSync(process.execPath, [...LOOPKEEPER, command, "c.json", ...flags], { encoding: "utf8", cwd });
}

describe("a lone Tundra satellite", () => {
  // It crosses the equator at 03:59, and is at its apogee at 11:58.
  const lone = [elementSet("T")];
  const [NEAR_ARC, CLEAR] = ["2026-01-01T04:10", "2026-01-01T12:00"];

  it("is not called usable while the interlock keeps it dark", () => {
    expect(run(`look --site 30,-100 --at ${NEAR_ARC}`, lone).stdout).toContain("no: too near the GSO arc");
    expect(run(`look --site 50,170 --at ${CLEAR}`, lone).stdout).toMatch(/yes$/m);
  });

  it("carries no route then", () => {
    const line = `route --from 30,-100 --to 20,-110 --at ${NEAR_ARC}`;
    expect(run(line, lone)).toMatchObject({ status: 1, stderr: expect.stringContaining("keeps L1 dark") });
    expect(run(line, lone, { safety: { minGsoSeparationDeg: 0 } })).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("a satellite that comes down", () => {
  it("is warned of by a command that starts later, and holds no loop", () => {
    const { stdout, stderr } = run("schedule --from 2026-05-01 --json", [SINKING]);
    expect(stderr).toContain('"SINKING" cannot be flown at 2026-05-01T00:00:00.000Z: it has decayed.');
    expect(JSON.parse(stdout)).toEqual([]);
  });

  it("is a Danger if that happens in the days that design checks", () => {
    const { stdout } = run("design", [SINKING, elementSet("T")], { epoch: "2026-02-15" });
    expect(stdout).toMatch(/^Danger +By 2026-03-17T00:00:00.000Z, SGP4 can no longer fly SINKING\./);
  });
});

it("design does not call elements stale that it examines at their own epoch", () => {
  const old = [elementSet("T", { epochMs: EPOCH_MS - 5000 * DAY_MS })];
  expect(run("design --json", old)).toMatchObject({ status: 0, stderr: "" });
  expect(run("schedule", old).stderr).toContain("5000 days after");
});
