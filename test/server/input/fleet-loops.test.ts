import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { writeStarter } from "../../../server/input/configs/starter.ts";
import { historyOf } from "../../../server/input/element-sets/histories.ts";
import { packageRoot } from "../../../server/input/files/package-root.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { outputOf, runNode } from "../../support/command.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { elementSet } from "../../support/fleets.ts";
import { tle } from "../../support/orbit-files.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";
import { loaded, oemOfPreset } from "../../support/tabled-fleets.ts";

const MOLNIYA = join(packageRoot(), "sim-config", "elements", "molniya.3le");
const molniya = (loops, more = {}) => loaded({ constellation: { elements: MOLNIYA, loops, ...more } });
const at = (lonDeg, more = {}) => ({ satellites: ["*"], lonDeg, ...more });

describe("loops with places", () => {
  it.each([
    [
      [at(80), at(169)],
      /"MOLNIYA-A" could belong to both L1 and L2: they are 89° apart.*at most 44\.5 in both/,
    ],
    [[at(170), at(-170, { withinDeg: 5 })], /20° apart, and take passes within 45° and 5°/],
    [[at(260), at(-100)], /0° apart.*Move or remove one/],
    [
      [at(80), { satellites: ["MOLNIYA-B"] }],
      /"MOLNIYA-B" is in an earlier loop too. Keep it in one, or give both loops a lonDeg/,
    ],
    [[{ satellites: ["*"], withinDeg: 10 }], /Add a lonDeg/],
    [[at(400)], /lonDeg/],
    [[{ satellites: ["*"], londeg: 80 }], /Did you mean "lonDeg"/],
    [[{ satelites: ["*"], lonDeg: 80 }], /Did you mean "satellites"/],
    [[{ satelites: ["*"], hemisphere: "North" }], /loops\[0\]/],
    [[at(80, { hemisphere: "North" })], /loops\[0\]\.hemisphere.*north/],
    [[at("100W")], /loops\[0\]\.lonDeg.*number/],
    ["automatic", /auto/],
  ])("refuses %j", (loops, cause) => {
    expect(() => molniya(loops)).toThrow(cause);
  });

  it.each([
    [[at(80), at(170)]],
    [[at(80), at(80, { hemisphere: "south" })]],
    [[at(80, { satellites: ["MOLNIYA-A"] }), at(80, { satellites: ["MOLNIYA-B"] })]],
  ])("takes ranges that give no pass to both: %j", (loops) => {
    expect(molniya(loops).scene.orbits.loops).toHaveLength(2);
  });

  it("warns of a loop whose passes lie far apart, and keeps its meaning", () => {
    const { scene, warnings } = molniya(undefined);
    expect(Object.keys(scene.orbits.loops[0])).toEqual(["id", "hemisphere", "satellites"]);
    expect(warnings).toEqual([
      expect.stringMatching(/L1 lie at 2 places far apart \(lonDeg -100, 80\).*loops: auto/),
    ]);
  });

  it("warns of a loop that no satellite comes to, and says where they do come", () => {
    expect(molniya([at(80), at(-10)]).warnings).toEqual([
      expect.stringMatching(/no pass lies within 45° of the lonDeg of L2.* lonDeg -100, .*80/),
    ]);
  });

  it("finds them with loops: auto, or says why it cannot", () => {
    const { scene, warnings } = molniya("auto", { select: ["MOLNIYA-A"] });
    expect(scene.orbits.loops).toMatchObject([{ lonDeg: -100, satellites: ["MOLNIYA-A"] }, { lonDeg: 80 }]);
    expect(warnings).toEqual([]);
    const low = scratchFile(
      "low.json",
      JSON.stringify({
        OBJECT_NAME: "LOW",
        EPOCH: "2026-01-01T00:00:00",
        MEAN_MOTION: 15,
        ECCENTRICITY: 0,
        INCLINATION: 52,
        RA_OF_ASC_NODE: 0,
        ARG_OF_PERICENTER: 0,
        MEAN_ANOMALY: 0,
        BSTAR: 0,
      }),
    );
    expect(() => molniya("auto", { elements: low })).toThrow(
      /no loops can be found: none of these satellites lingers/,
    );
  });
});

describe("init for a fleet", () => {
  it("writes the loops that it finds as a config that loads without a warning", async () => {
    const cwd = scratchFolder();
    await outputOf(
      ["init", "mine", "--from-elements", MOLNIYA, "--select", "MOLNIYA-A,MOLNIYA-B", "99013"],
      cwd,
    );
    expect(await outputOf(["check", "mine/config.yaml"], cwd)).toMatch(/3 satellites, 2 loops/);
    expect(loadConfig(join(cwd, "mine", "config.yaml")).orbits.loops).toEqual(
      molniya("auto", { select: [99011, 99012, 99013] }).scene.orbits.loops,
    );
  });

  it("names a file as seen from the new folder, and satellites by text that YAML cannot misread", () => {
    const file = scratchFile("odd.tle", tle('A: "#1" [x]', 1) + tle("TWIN", 2) + tle("TWIN", 3) + tle("", 4));
    const [config] = writeStarter(scratchFolder(), { key: "elements", files: [relative(".", file)] });
    expect(readFileSync(config, "utf8")).toMatch(/elements: "\.\.\/loopkeeper-\w+\/odd\.tle"/);
    expect(loadConfig(config, ".", { warn() {} }).orbits.loops[0].satellites).toEqual([
      'A: "#1" [x]',
      "TWIN (2)",
      "TWIN (3)",
      "4",
    ]);
  });

  it("takes ephemerides too, with a file for each satellite", () => {
    const [config] = writeStarter(scratchFolder(), {
      key: "ephemeris",
      files: [1, 2, 3].map((number) =>
        oemOfPreset("tundra", (id) => (id === `TUNDRA-${number}` ? [[5, 30]] : [])),
      ),
    });
    expect(loadConfig(config)).toMatchObject({
      epochMs: EPOCH_MS + (5 / 24) * DAY_MS,
      orbits: { loops: [{ lonDeg: -100, satellites: ["TUNDRA-1", "TUNDRA-2", "TUNDRA-3"] }] },
    });
  });

  it.each([
    [["--select", "X"], /--select: this needs --from-elements/],
    [["--from-elements", MOLNIYA, "--select", "MOLNYA-A"], /--select: .*Did you mean "MOLNIYA-A"/],
    [["--from-elements", MOLNIYA, "--from", "n4"], /cannot be used with/],
  ])("refuses %j, and writes nothing", async (flags, cause) => {
    const cwd = scratchFolder();
    expect(await runNode([...LOOPKEEPER, "init", ...flags], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(cause),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe("a file with years of sets", () => {
  const file = () =>
    scratchFile(
      "years.tle",
      tle("OLD NAME", 1, "200") + tle("NAME", 1, "002") + tle("NAME", 1, "100") + tle("NAME", 1, "100"),
    );
  const load = (constellation, top = {}) =>
    loaded(
      { constellation: { elements: file(), ...constellation }, ...top },
      { startMs: EPOCH_MS + 100 * DAY_MS },
    );

  it("says how to use them, when a command starts far from the one that is flown", () => {
    expect(load({}, { epoch: "2026-01-01" }).warnings).toEqual([
      expect.stringMatching(/The file has sets of that time: add history: true/),
    ]);
  });

  it("says so too when the start lies in a hole between its sets", () => {
    const config = { constellation: { elements: file() }, epoch: "2026-01-01" };
    expect(loaded(config, { startMs: EPOCH_MS + 150 * DAY_MS }).warnings).toEqual([
      expect.stringContaining("add history: true"),
    ]);
  });

  it("is flown whole with history: true, in order and under one name, from its first epoch on", () => {
    const { scene, warnings } = load({ history: true });
    const [{ id, sets }] = scene.orbits.satellites;
    expect(warnings).toEqual([]);
    expect(sets.map((set) => [set.id, Math.floor((set.epochMs - EPOCH_MS) / DAY_MS)])).toEqual([
      [id, 1],
      [id, 99],
      [id, 199],
    ]);
    expect(scene.epochMs).toBe(Math.ceil(sets[0].epochMs));
  });

  it("leaves out a set of quite another orbit, but follows a change that lasts", () => {
    const inclinationsDeg = [55, 55.1, 59, 59, 55, 50, 50, 50.1];
    const sets = inclinationsDeg.map((inclinationDeg, day) =>
      elementSet("A", { inclinationDeg, epochMs: EPOCH_MS + day * DAY_MS }),
    );
    const history = historyOf(sets, "A");
    expect(history.sets.map(({ inclinationDeg }) => inclinationDeg)).toEqual([55, 55.1, 55, 50, 50, 50.1]);
    expect(history.warnings[1]).toMatch(
      /"A" at 2026-01-04.* bad fit. It has inclination 59.0°.* between sets with inclination 55.1°/,
    );
  });
});
