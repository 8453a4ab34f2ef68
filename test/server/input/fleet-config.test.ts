import { dirname } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { closestApproach } from "../../../shared/orbit/conjunction.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { sceneSchema } from "../../../shared/protocol/scene.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import { FIELDS, OMM_WRITERS, tle } from "../../support/orbit-files.ts";
import { scratchFile } from "../../support/scratch.ts";

const FILE = tle("BOREAL-1 (ASK)", 1) + tle("BOREAL-2", 2) + tle("AUSTRAL-1", 3) + tle("", "A0004");
const DAMAGED = tle("BROKEN", 9).replace("63.4123", "63.4124");
const NEW_YEAR_MS = Date.UTC(2026, 0, 1);

function load(text, constellation = {}, { startMs, ...top } = {}) {
  const warnings = [];
  const options = { startMs, warn: (line) => warnings.push(line) };
  const config = { constellation: { elements: "f.tle", ...constellation }, ...top };
  const scene = sceneFrom(config, dirname(scratchFile("f.tle", text)), options);
  return { scene, ...scene.orbits, ids: scene.orbits.satellites.map(({ id }) => id), warnings };
}

describe("a fleet", () => {
  it("is by default every satellite of its file, in one northern loop, with no warning", () => {
    const ids = ["BOREAL-1 (ASK)", "BOREAL-2", "AUSTRAL-1", "100004"];
    const fleet = load(FILE);
    expect(fleet).toMatchObject({
      ids,
      loops: [{ id: "L1", hemisphere: "north", satellites: ids }],
      warnings: [],
    });
    expect(sceneSchema.parse(JSON.parse(JSON.stringify(fleet.scene)))).toEqual(fleet.scene);
  });

  it("keeps names that read like prose, in a file that has one line above every set and no other text", () => {
    const ids = ["This is the one for the north.", "Hello world!"];
    expect(load(tle(ids[0], 1) + tle(ids[1], 2), { select: ids }).ids).toEqual(ids);
  });

  it.each([
    [
      [3, 2],
      ["AUSTRAL-1", "BOREAL-2"],
    ],
    [["boreal-2", "00002", 2], ["BOREAL-2"]],
    [["BOREAL-1"], ["BOREAL-1 (ASK)"]],
    [["A0004"], ["100004"]],
    [["BOREAL-*"], ["BOREAL-1 (ASK)", "BOREAL-2"]],
    [["*AL*1"], ["AUSTRAL-1"]],
  ])("selects %j", (select, ids) => {
    expect(load(FILE, { select }).ids).toEqual(ids);
  });

  it("is grouped into loops, north and south", () => {
    const loops = [
      { satellites: ["BOREAL*"], hemisphere: "north" },
      { id: "Austral", satellites: [3] },
    ];
    expect(load(FILE, { loops, hemisphere: "south" })).toMatchObject({
      ids: ["BOREAL-1 (ASK)", "BOREAL-2", "AUSTRAL-1"],
      loops: [
        { id: "L1", hemisphere: "north", satellites: ["BOREAL-1 (ASK)", "BOREAL-2"] },
        { id: "Austral", hemisphere: "south", satellites: ["AUSTRAL-1"] },
      ],
    });
  });

  it("flies a selected satellite that is in no loop", () => {
    expect(load(FILE, { select: [2, 3], loops: [{ satellites: [2] }] })).toMatchObject({
      ids: ["BOREAL-2", "AUSTRAL-1"],
      loops: [{ satellites: ["BOREAL-2"] }],
    });
  });

  it("tells satellites of one name apart by their numbers", () => {
    const twins = tle("TWIN", 1) + tle("TWIN", 2);
    expect(load(twins).ids).toEqual(["TWIN (1)", "TWIN (2)"]);
    expect(load(twins).warnings[0]).toContain('several satellites are named "TWIN"');
    expect(load(twins, { select: [2] })).toMatchObject({ ids: ["TWIN"], warnings: [] });
    expect(() => load(twins, { select: ["TWIN"] })).toThrow("the one that you mean: 1, 2.");
  });

  it("takes the set nearest to the config's epoch, or else the newest", () => {
    const history = tle("A", 1, "010") + tle("A", 1, "020") + tle("A", 1, "002");
    const days = (top) =>
      load(history, {}, top).satellites.map(({ epochMs }) => Math.ceil((epochMs - NEW_YEAR_MS) / DAY_MS));
    expect([days({ epoch: "2026-01-12" }), days({ epoch: "2025-12-31" }), days({})]).toEqual([
      [10],
      [2],
      [20],
    ]);
  });

  it("warns of elements far from the time that is used, and of no other time", () => {
    const june = tle("A", 1, "160");
    expect(load(june).warnings).toEqual([
      expect.stringContaining('159 days before the epoch of the elements of "A"'),
    ]);
    expect(load(june, {}, { epoch: "2026-06-10" }).warnings).toEqual([]);
    expect(load(june, {}, { startMs: Date.UTC(2026, 5, 10) }).warnings).toEqual([]);
    expect(load(FILE, {}, { startMs: Date.UTC(2027, 0, 2) }).warnings[0]).toMatch(
      /365 days after .* and 3 more sets/,
    );
    expect(load(june, { staleAfterDays: 200 })).toMatchObject({ staleAfterDays: 200, warnings: [] });
    expect(load(june).scene.orbits).not.toHaveProperty("staleAfterDays");
  });

  it("is read and flown alike whatever the wall clock says", () => {
    onTestFinished(() => void vi.useRealTimers());
    const [early, late] = [2001, 2099].map((year) => {
      vi.setSystemTime(Date.UTC(year, 0, 1));
      const { scene, warnings } = load(FILE);
      return { scene, warnings, state: createConstellation(scene.orbits).stateOf("BOREAL-2", NEW_YEAR_MS) };
    });
    expect(early.state).toBeDefined();
    expect(late).toEqual(early);
  });

  it("gets past a bad record that it does not select, and says so", () => {
    expect(load(DAMAGED + FILE, { select: [2] })).toMatchObject({
      ids: ["BOREAL-2"],
      warnings: [expect.stringMatching(/f\.tle:3: "BROKEN": the checksum .* It is not selected/)],
    });
  });

  it.each([{}, { select: [9] }, { select: ["B*"] }, { loops: [{ satellites: ["BROKEN"] }] }])(
    "is stopped by a bad record that %j takes in",
    (choice) => {
      expect(() => load(DAMAGED + FILE, choice)).toThrow('f.tle:3: "BROKEN": the checksum');
      expect(load(DAMAGED + FILE, { ...choice, ignoreChecksums: true }).ids).toContain("BROKEN");
    },
  );

  it("selects from a catalogue of 30,000, but flies no more than 1000", () => {
    const records = Array.from({ length: 30_000 }, (_, at) => ({
      ...FIELDS,
      OBJECT_NAME: `SAT ${at}`,
      NORAD_CAT_ID: `${at + 1}`,
    }));
    const catalogue = OMM_WRITERS.CSV(...records);
    expect(load(catalogue, { select: ["SAT 29999", 17] }).ids).toEqual(["SAT 29999", "SAT 16"]);
    expect(() => load(catalogue)).toThrow(/takes 30000 satellites from .*, and the limit is 1000/);
  });

  it.each([
    [{ select: ["BORAEL-2"] }, 'unknown satellite "BORAEL-2". Did you mean "BOREAL-2"?'],
    [{ select: [77] }, "no satellite has the catalogue number 77."],
    [{ select: ["X*"] }, `no satellite's name fits "X*".`],
    [{ select: [] }, "constellation.select must not be empty."],
    [{ selekt: [1] }, 'Did you mean "select"?'],
    [{ n: 2, loopHours: 4 }, 'constellation: unknown key "n".'],
    [{ loops: [{ satellites: [1, 2] }, { satellites: [2] }] }, '"BOREAL-2" is in an earlier loop too.'],
    [{ loops: [{ satellites: [1], id: "L2" }, { satellites: [2] }] }, 'two loops have the id "L2".'],
    [
      { select: [1], loops: [{ satellites: [2] }] },
      "no satellite has the catalogue number 2 among those in select.",
    ],
    [{ elements: "lost.tle" }, "lost.tle: there is no such file."],
  ])("refuses %j", (constellation, message) => {
    expect(() => load(FILE, constellation)).toThrow(message);
  });

  it("places an error at the selector's line", () => {
    const config = scratchFile(
      "c.yaml",
      `constellation:\n  elements: ${scratchFile("f", FILE)}\n  select:\n    - 1\n    - 77`,
    );
    expect(() => loadConfig(config)).toThrow("c.yaml:5: no satellite has");
  });

  it("is recognised under a misspelt key, and its file is told from a config", () => {
    expect(() => sceneFrom({ constellation: { elemnts: "f" } })).toThrow('Did you mean "elements"?');
    expect(() => loadConfig(scratchFile("f.tle", FILE))).toThrow("constellation: { elements: f.tle }");
  });
});

it("the Tundra preset hands over about every eight hours, over North America", () => {
  const { orbits, epochMs } = loadConfig("tundra", ".", { warn: expect.unreachable });
  const constellation = createConstellation(orbits);
  const passes = constellation.passesOf("L1", epochMs, epochMs + 10 * DAY_MS);
  expect(passes.slice(0, 3).map(({ satellite }) => satellite)).toEqual(["TUNDRA-1", "TUNDRA-2", "TUNDRA-3"]);
  for (const { entryMs, exitMs } of passes) expect((exitMs - entryMs) / HOUR_MS).toBeCloseTo(7.98, 1);
  expect(constellation.loops[0].apexLonDeg).toBeCloseTo(-100, 0);
});

it("the Tundra preset keeps its satellites 150 km apart for a year", () => {
  const { orbits, epochMs } = loadConfig("tundra");
  const closest = closestApproach(createConstellation(orbits), epochMs, epochMs + 365 * DAY_MS);
  expect(closest.distanceKm).toBeGreaterThan(150);
});

it.each([
  ["sgp4", 365, undefined],
  ["sgp4", 731, /is 731 days after the epoch .* Set epoch near the start/],
  ["sgp4", -400, /is 400 days before the epoch/],
  ["ideal", 9000, undefined],
])("a design under %s that starts %s days from its epoch warns %s", (propagator, days, expected) => {
  const warnings = [];
  const options = { startMs: NEW_YEAR_MS + days * DAY_MS, warn: (line) => warnings.push(line) };
  sceneFrom({ constellation: { n: 2, loopHours: 8, propagator } }, ".", options);
  expect(warnings).toEqual(expected ? [expect.stringMatching(expected)] : []);
});
