import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { version } from "../../../package.json";
import { listPresets } from "../../../server/input/configs/presets.ts";
import n4 from "../../reference/n4.json";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

const run = (...args) =>
  spawnSync(process.execPath, [...LOOPKEEPER, ...args], { encoding: "utf8", cwd: tmpdir() });

function json(...args) {
  const { status, stdout, stderr } = run(...args, "--json");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

describe("loopkeeper", () => {
  it("prints its version", () => {
    expect(run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  });

  it("lists the presets in its help", () => {
    const { status, stdout } = run("--help");
    expect(status).toBe(0);
    for (const { name, description } of listPresets()) {
      expect(stdout.replace(/ +/g, " ")).toContain(`${name} ${description}`);
    }
  });

  it.each([
    ["shedule n4", "Did you mean schedule?"],
    ["schedule", "missing required argument"],
    ["schedule n5", 'unknown preset "n5"'],
    ["schedule nowhere/a.yaml", "a.yaml: there is no such file"],
    ["schedule n4 --hours -1", '--hours must be a number from 0 to 1000000, not "-1".'],
    ["schedule n4 --hours 0x10", "--hours must be a number"],
    ["schedule n4 --from 9998-12-31 --hours 48", "ends after the year 9998"],
    ["schedule n4 --from yesterday", '--from: "yesterday" is no ISO 8601 time.'],
    ["look n4", "--site"],
    ["look n4 --site Sidney", '--site: unknown station "Sidney". Did you mean "Sydney"?'],
    ["look n4 --site 91,0", "--site: latDeg must be at most 90, not 91."],
    ["look n4 --site 10,", '--site: "10," is neither a station nor a site.'],
    ["route n4 --from London --to Tokyo --mode fast", "gateway, inter-loop, any"],
  ])("exits 2 with a message and no stack on: %s", (line, message) => {
    const { status, stdout, stderr } = run(...line.split(" "));
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("names the file and line of a bad config", () => {
    const file = scratchFile("fleet.json", '{\n"constellation": {\n"n": 2,\n"loopHours": 5}}');
    expect(run("schedule", file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${file}:4: loopHours 5`),
    });
  });

  it("stops quietly when its reader leaves", async () => {
    const child = spawn(process.execPath, [...LOOPKEEPER, "schedule", "n4", "--hours", "1000000"]);
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });
});

describe("schedule", () => {
  it("lists 24 hours from the epoch by default", () => {
    const expected = n4.handovers.filter(({ time }) => time < "2026-01-02");
    expect(json("schedule", "n4")).toEqual(
      expected.map((row) => ({ ...row, separationKm: expect.closeTo(0, 1), darkS: 0, cause: null })),
    );
  });

  it("includes its start and excludes its end", () => {
    const atEpoch = json("schedule", "n8-four-tracks", "--hours", "1");
    expect(atEpoch.map(({ time }) => time)).toEqual(Array(8).fill("2026-01-01T00:00:00.000Z"));
    expect(json("schedule", "n8-four-tracks", "--from", "2025-12-31T23:00", "--hours", "1")).toEqual([]);
  });

  it("keeps a long table whole and aligned", () => {
    const lines = run("schedule", "n4", "--hours", "2000").stdout.trimEnd().split("\n");
    expect(lines[1]).toMatch(/^2026-01-01T00:59:50\.170Z +L3 +S8 +S7 +0\.0 +0\.000$/);
    expect(lines).toHaveLength(1 + json("schedule", "n4", "--hours", "2000").length);
    expect(new Set(lines.slice(1).map(({ length }) => length)).size).toBe(1);
  });
});

describe("look", () => {
  it("gives every loop, alike for a station and for its negative coordinates", () => {
    const { site, time, loop, satellite, ...figures } = n4.looks.find(({ site }) => site[0] === -90);
    const rows = json("look", "n4", "--site", site.join(), "--at", time);
    const close = Object.entries(figures).map(([key, value]) => [key, expect.closeTo(value, 3)]);
    expect(rows.map((row) => row.loop)).toEqual(["L1", "L2", "L3", "L4"]);
    expect(rows).toContainEqual({ loop, satellite, ...Object.fromEntries(close) });
    expect(json("look", "n4", "--site", "South Pole", "--at", time)).toEqual(rows);
  });

  it("tells people which loops are usable", () => {
    expect(run("look", "n4", "--site", "South Pole").stdout).toMatch(
      /^L2 .* no: below the horizon\nL3 .* yes$/m,
    );
  });
});

describe("route", () => {
  it("prints the reference's route between two sites", () => {
    const [{ from, to, time, spaceHops, interLoopLinks, loops, delayMs }] = n4.interLoopRoutes;
    expect(json("route", "n4", "--from", from.join(), "--to", to.join(), "--at", time)).toEqual({
      spaceHops,
      interLoopLinks,
      loops,
      via: [null],
      delayMs: expect.closeTo(delayMs, 3),
    });
  });

  it("shows people the gateways on the way", () => {
    const { stdout } = run("route", "n4", "--from", "Tokyo", "--to", "Santiago", "--mode", "gateway");
    expect(stdout).toContain("Tokyo → L2 → Tarawa → L3 → Santiago");
  });

  it("exits 1 with the reason when there is none", () => {
    const file = scratchFile("high.yaml", "constellation: { n: 2, loopHours: 4 }\nminElevationDeg: 60");
    const { status, stdout } = run("route", file, "--from", "90,0", "--to", "-90,0", "--json");
    expect([status, JSON.parse(stdout)]).toEqual([1, { unreachable: "90,0 sees no lit loop above 60°" }]);
  });
});
