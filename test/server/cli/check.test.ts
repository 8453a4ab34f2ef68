import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { kindOf } from "../../../server/input/file-kind.ts";
import { FIELDS, OMM_WRITERS, tle } from "../../support/orbit-files.ts";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

/** Runs commands in the folder of `file`. */
function beside(file, env = process.env) {
  return (...args) =>
    spawnSync(process.execPath, [...LOOPKEEPER, ...args], { encoding: "utf8", cwd: dirname(file), env });
}

describe("check", () => {
  it.each([
    ["config", "stations:\n  - { name: A, latDeg: 0, lonDeg: 0, altM: 0 }\nconstellation: { n: 2 }"],
    ["config", '{"constellation":{"elements":"a.tle"}}'],
    ["config", "constelation:\n  n: 2"],
    ["config", '{"constelation":{"n":2},"stations":[{"name":"A","latDeg":1,"lonDeg":2}]}'],
    ["elements", JSON.stringify({ constellation: "QZSS", tle: tle() })],
    ["scenario", "config:\n  constellation: { n: 2, loopHours: 4 }\nduration: 1h"],
    ["scenario", '{"config":"n4","duration":"1h"}'],
    ["stations", "Note: as of May\nSite;Lat;Lon\nA;1;2"],
    ["tokens", "tokens:\n  - { name: a, role: viewer }"],
    ["stations", "A,1,2\nB,3,4"],
    ["elements", tle()],
    ...Object.values(OMM_WRITERS).map((write) => ["elements", write(FIELDS)]),
  ])("tells a file of kind %s by its content: %#", (kind, text) => {
    expect(kindOf(text, "f")).toBe(kind);
  });

  it("goes on after a bad file, and exits 2", () => {
    const run = beside(scratchFile("f", tle().replace("63.4123", "63.4124")));
    expect(run("check", "f", "n4")).toMatchObject({
      status: 2,
      stdout: "n4: a good config, with 18 satellites, 4 loops, 13 stations, 3 services.\n",
      stderr: expect.stringMatching(/^f:3: "BOREAL-1 \(ASK\)": the checksum is .*\n$/),
    });
    expect(run("check", "f", "--ignore-checksums", "--list").stdout).toMatch(
      /BOREAL-1 \(ASK\) +90001 .* 63\.4124/,
    );
  });

  it("names the line of a scenario's mistake", () => {
    const run = beside(scratchFile("f", "config: n4\nduration: 1h\ntimelin: []"));
    expect(run("check", "f")).toMatchObject({
      status: 2,
      stderr: 'f:3: unknown key "timelin". Did you mean "timeline"?\n',
    });
  });

  it("names the columns that it ignores, and lists a mask", () => {
    const run = beside(scratchFile("f", "id,name,min_horizon,lat,lng,owner\n1,Ridge,40,51.5,-0.1,Ada"));
    expect(run("check", "f", "--list").stdout).toMatch(
      /^ {2}Ignored in the station list: "id", "owner"\.\n.*Ridge .* 40\.0$/ms,
    );
  });

  it("keeps warnings out of its JSON", () => {
    const run = beside(scratchFile("f", Buffer.from("Name,Lat,Lon\nTromsø,69.65 N,341", "latin1")));
    const { status, stdout, stderr } = run("check", "f", "--json");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^Warning: f: .*Windows-1252/)]);
    expect(JSON.parse(stdout)).toMatchObject({
      ok: true,
      kind: "stations",
      stations: [{ name: "Tromsø", latDeg: 69.65, lonDeg: -19 }],
    });
  });

  it("refuses a config with far too many stations at the first one too many", () => {
    const config = `constellation: { n: 2, loopHours: 4 }\nstations:\n${"- { name: a, latDeg: 1, lonDeg: 2 }\n".repeat(100_000)}`;
    expect(beside(scratchFile("f", config))("check", "f")).toMatchObject({
      status: 2,
      stderr: "f:10003: there are more than 10000 stations. Use fewer.\n",
    });
  });
});

describe("init", () => {
  it.each([[[]], [["--from", "tundra"]]])(
    "with %j writes files that pass check without a warning",
    (flags) => {
      const run = beside(scratchFile("f", ""));
      const { files } = JSON.parse(run("init", "new one", ...flags, "--json").stdout);
      expect(files).toContain(join("new one", "schemas", "config.schema.json"));
      const own = files.filter((file) => !file.endsWith(".json"));
      expect(run("check", ...own)).toMatchObject({ status: 0, stderr: "" });
    },
  );

  it("writes a scenario that passes", () => {
    const run = beside(scratchFile("f", ""));
    run("init");
    expect(run("check", "scenario.yaml").stdout).toContain(
      "a good scenario: 12h of config from 2026-01-01T00:00:00.000Z, with 2 steps",
    );
    expect(JSON.parse(run("rehearse", "scenario.yaml", "--json").stdout).passed).toBe(true);
  });

  it("writes nothing if one of its files exists", () => {
    const mine = scratchFile("stations.csv", "mine");
    expect(beside(mine)("init")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("stations.csv: this file exists"),
    });
    expect([readdirSync(dirname(mine)), readFileSync(mine, "utf8")]).toEqual([["stations.csv"], "mine"]);
  });
});

describe("a fleet's look angles", () => {
  // Neither time names its zone.
  const config = () =>
    scratchFile("c", `constellation: { elements: ${scratchFile("f", OMM_WRITERS.KVN(FIELDS))} }`);
  const look = (at, TZ = "UTC") =>
    beside(config(), { ...process.env, TZ })("look", "c", "--site", "60,0", "--at", at, "--json");

  it("are the same in every time zone", () => {
    const [utc, ...others] = ["UTC", "Pacific/Chatham", "America/St_Johns"].map(
      (zone) => look("2026-01-02T04:00", zone).stdout,
    );
    expect(JSON.parse(utc)).toMatchObject([{ satellite: FIELDS.OBJECT_NAME }]);
    expect(others).toEqual([utc, utc]);
  });

  it("come with a warning when asked for far from the elements' epoch", () => {
    const { status, stdout, stderr } = look("2026-04-02T04:00");
    expect([status, Array.isArray(JSON.parse(stdout))]).toEqual([0, true]);
    expect(stderr).toMatch(/^Warning: .* is 90 days after the epoch of the elements of "BOREAL-1 \(ASK\)"/);
  });
});
