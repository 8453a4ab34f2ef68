import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { findingsOf } from "../../../server/reports/design/findings.ts";
import { handoverRows } from "../../../server/reports/exports/handovers.ts";
import { analyseDesign } from "../../../shared/analysis/analysis.ts";
import { excerptAt } from "../../../shared/orbit/excerpt.ts";
import { createConstellation, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { nearestTimeWithData } from "../../../shared/orbit/state-spans.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { sceneSchema } from "../../../shared/protocol/scene.ts";
import { DAY_MS, HOUR_MS, isoTime } from "../../../shared/time/units.ts";
import { outputOf, runNode } from "../../support/command.ts";
import { anyPolicy, EPOCH_MS, headless, only } from "../../support/headless.ts";
import { hour } from "../../support/outages.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";
import { loaded, oemOfPreset, tabledTundra } from "../../support/tabled-fleets.ts";

const TEN_MS = 10;
const ONE_METRE_KM = 0.001;

it("n4, exported as OEM and read back with its loops as places, has its own handovers", async () => {
  const file = join(scratchFolder(), "n4.oem");
  await runNode([...LOOPKEEPER, "export", "oem", "n4", "--hours", "72", "--step", "300", "--out", file]);
  const design = createConstellation(loadConfig("n4").orbits);
  const places = design.loops.map(({ id, apexLatDeg, apexLonDeg }) => ({
    id,
    hemisphere: apexLatDeg > 0 ? "north" : "south",
    lonDeg: apexLonDeg,
    satellites: ["S*"],
  }));
  const byLoop = (constellation) =>
    [...handoverRows(constellation, EPOCH_MS + 1, EPOCH_MS + 3 * DAY_MS)].sort((a, b) =>
      a.loop.localeCompare(b.loop),
    );
  const expected = byLoop(design).map(({ time, loop, outgoing, incoming }) => ({
    time: expect.toSatisfy((found) => Math.abs(Date.parse(found) - Date.parse(time)) <= TEN_MS),
    loop,
    outgoing,
    incoming,
  }));
  expect(expected).toHaveLength(72);
  // So narrow a range shows that a pass whose apex lies outside the table is still placed rightly.
  for (const loops of [places, "auto", places.map((place) => ({ ...place, withinDeg: 0.1 }))]) {
    const { scene, warnings } = loaded({ constellation: { ephemeris: file, loops } });
    expect(warnings).toEqual([]);
    expect(byLoop(createConstellation(scene.orbits))).toMatchObject(expected);
  }
});

describe("a fleet from ephemerides", () => {
  it("starts with its tables unless the config has an epoch, and warns of a start outside them", () => {
    const config = tabledTundra(() => [[10, 40]]);
    const { scene, warnings } = loaded(config);
    expect([isoTime(scene.epochMs), warnings]).toEqual([hour(10), []]);
    expect(sceneSchema.parse(JSON.parse(JSON.stringify(scene)))).toEqual(JSON.parse(JSON.stringify(scene)));
    expect(loaded({ ...config, epoch: hour(9) }).warnings[0]).toContain(
      `"TUNDRA-1" cannot be flown at ${hour(9)}: its ephemeris begins at ${hour(10)}.`,
    );
    expect(loaded(config, { startMs: EPOCH_MS + 2 * DAY_MS }).warnings[0]).toContain(
      `its ephemeris ended at ${hour(40)}.`,
    );
  });

  it("warns a day before a table ends, and then has no state for the satellite, which holds nothing", () => {
    const { simulation, events } = headless(
      loaded(tabledTundra((id) => [[0, id === "TUNDRA-1" ? 47 : 100]])).scene,
    );
    simulation.runUntil(EPOCH_MS + 3 * DAY_MS);
    const endMs = EPOCH_MS + 47 * HOUR_MS;
    const alarms = only(events, "alarm").filter(({ target }) => target === "TUNDRA-1");
    expect(alarms.map(({ time, kind, active }) => [time.slice(0, 13), kind, active])).toEqual([
      [hour(23).slice(0, 13), "ephemeris-ending", true],
      [hour(47).slice(0, 13), "ephemeris-ending", false],
      [hour(47).slice(0, 13), "propagation-failed", true],
    ]);
    expect(alarms[0].message).toContain(`ends at ${hour(47)}`);
    expect(
      [endMs, endMs + 1].map((timeMs) => simulation.constellation.stateOf("TUNDRA-1", timeMs) !== undefined),
    ).toEqual([true, false]);
    expect(only(events, "transmitter").findLast(({ satellite }) => satellite === "TUNDRA-1")).toMatchObject({
      state: "off",
      time: isoTime(endMs + 1),
    });
  });

  it("never transmits in a gap between segments, however short, and loses none of the time around it", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 12, max: 280 }),
        fc.constantFrom(1, 1000, 60_000, HOUR_MS),
        anyPolicy,
        (row, gapMs, handover) => {
          const [stopMs, startMs] = [EPOCH_MS + row * 300_000, EPOCH_MS + row * 300_000 + 1 + gapMs];
          const { scene } = loaded(tabledTundra(() => [[0, 30]], { handover, stations: [], services: [] }));
          const satellite = createConstellation(scene.orbits).passesOf("L1", stopMs, stopMs)[0].satellite;
          const table = scene.orbits.satellites.find(({ id }) => id === satellite);
          table.segments = [
            { ...table.segments[0], stopMs },
            { ...table.segments[0], startMs },
          ];
          const { plan } = headless(scene).simulation.switching.plans;
          const own = plan
            .windows("L1", stopMs - HOUR_MS, startMs + HOUR_MS)
            .filter((window) => window.satellite === satellite);
          expect(own.filter((window) => window.startMs < startMs && window.endMs > stopMs + 1)).toEqual([]);
          expect(own.map((window) => plan.gso.violationIn(window)).filter(Boolean)).toEqual([]);
          expect(Math.min(...own.map(({ endMs }) => Math.abs(endMs - stopMs)))).toBeLessThanOrEqual(
            Math.abs(plan.marginMs) + 1,
          );
        },
      ),
      { numRuns: 25 },
    );
  });

  it("gives a radio the nearest instant with data to tune by, before, between and after its segments", () => {
    const fleet = createConstellation(
      loaded(
        tabledTundra(() => [
          [1, 5],
          [8, 12],
        ]),
      ).scene.orbits,
    );
    const nearest = (hours) => isoTime(nearestTimeWithData(fleet, "TUNDRA-1", EPOCH_MS + hours * HOUR_MS));
    expect([0, 3, 6, 7, 20].map(nearest)).toEqual([1, 3, 5, 8, 12].map(hour));
  });

  it("names the ephemeris as the cause of the dark time after its end", () => {
    const { simulation, events } = headless(loaded(tabledTundra(() => [[0, 10]])).scene);
    simulation.runUntil(EPOCH_MS + HOUR_MS);
    expect(only(events, "plan").at(-1).nextDark).toMatchObject({
      until: null,
      cause: expect.stringContaining("the ephemeris has no position for TUNDRA-1, TUNDRA-2 and TUNDRA-3"),
    });
  });

  it("says of a transmitter that is on past its table that it has no position, not that it is at the arc", () => {
    const { simulation, events } = headless(
      loaded(tabledTundra((id) => [[0, id === "TUNDRA-1" ? 1 : 30]])).scene,
    );
    simulation.runUntil(EPOCH_MS + HOUR_MS / 2);
    simulation.faults.inject({ fault: "transmitter-stuck-on", target: "TUNDRA-1" }, "test");
    simulation.runUntil(EPOCH_MS + 2 * HOUR_MS);
    expect(only(events, "alarm").find(({ kind }) => kind === "near-gso").message).toBe(
      "TUNDRA-1 is on, and has no position. It may be near the GSO arc.",
    );
  });

  it("names the ephemeris too where the satellites that are left are too near the arc to hold the loop", () => {
    const { simulation, events } = headless(
      loaded(tabledTundra((id) => [[0, id === "TUNDRA-2" ? 1 : 80]], { safety: { minGsoSeparationDeg: 30 } }))
        .scene,
    );
    simulation.runUntil(EPOCH_MS + DAY_MS);
    expect(only(events, "plan").at(-1).nextDark.cause).toMatch(
      /^the interlock keeps .*no position for TUNDRA-2$/,
    );
  });

  it.each(["tundra", "molniya"])(
    "gives clients an excerpt of %s that is far smaller, and within metres",
    (preset) => {
      const { orbits } = loaded({
        constellation: {
          ephemeris: oemOfPreset(preset, () => [
            [0, 250],
            [251, 480],
          ]),
          loops: "auto",
        },
      }).scene;
      const whole = createConstellation(orbits);
      const excerpt = excerptAt(whole, EPOCH_MS + 10 * DAY_MS);
      const cut = orbitSourceOf(orbits).cut(excerpt);
      const part = createConstellation(cut);
      expect(JSON.stringify(cut).length).toBeLessThan(JSON.stringify(orbits).length / 10);
      expect(part.loops).toEqual(whole.loops);
      const offsKm = [];
      for (let timeMs = excerpt.fromMs; timeMs <= excerpt.toMs; timeMs += 77_777) {
        const [a, b] = [whole, part].map(({ stateOf, satellites }) => stateOf(satellites[0], timeMs));
        offsKm.push(a && b ? distance(a.positionKm, b.positionKm) : Number(a !== b));
      }
      expect(Math.max(...offsKm)).toBeLessThan((preset === "molniya" ? 5 : 1.5) * ONE_METRE_KM);
    },
  );

  it("is exported with a segment for each of its own, so that no reader interpolates across an end", async () => {
    const config = scratchFile(
      "config.json",
      JSON.stringify(
        tabledTundra(() => [
          [0, 5],
          [5, 10],
          [10.25, 20],
        ]),
      ),
    );
    const { stdout: oem } = await runNode([
      ...LOOPKEEPER,
      "export",
      "oem",
      config,
      "--satellite",
      "TUNDRA-1",
      "--hours",
      "20",
      "--step",
      "7200",
    ]);
    expect([...oem.matchAll(/(?:START|STOP)_TIME = .*T(.*)/g)].map(([, time]) => time)).toEqual([
      ...["00:00:00.000", "04:59:59.999"],
      ...["05:00:00.000", "10:00:00.000"],
      ...["10:15:00.000", "20:00:00.000"],
    ]);
  });

  it("is analysed as far as its tables reach, and a satellite whose table ends sooner is a danger", () => {
    const findingsFor = (spansOf) => {
      const { scene } = loaded(tabledTundra(spansOf, { stations: [], services: [] }));
      return findingsOf(analyseDesign(scene), scene)
        .map(({ text }) => text)
        .join("\n");
    };
    const whole = findingsFor(() => [[0, 12]]);
    expect(whole).toContain("closest approach in the first 0.5 days");
    expect(whole).not.toMatch(/Nobody holds|no longer fly/);
    expect(findingsFor((id) => [[0, id === "TUNDRA-2" ? 6 : 12]])).toContain(
      "the ephemeris can no longer fly TUNDRA-2.",
    );
  });

  it("is checked as a file or as a config, with each satellite's span", async () => {
    const config = tabledTundra((id) =>
      id === "TUNDRA-2"
        ? [
            [1, 5],
            [5, 9],
          ]
        : [[0, 12]],
    );
    const { ephemeris } = config.constellation;
    const files = [ephemeris, scratchFile("config.json", JSON.stringify({ ...config, epoch: hour(2) }))];
    const [file, whole] = JSON.parse(await outputOf(["check", ...files, "--json"]));
    expect(file).toMatchObject({
      kind: "ephemeris",
      summary: `a good OEM KVN file, with 3 satellites, from ${hour(0)} to ${hour(12)}.`,
    });
    expect(file.tables[1]).toEqual({ id: "TUNDRA-2", from: hour(1), until: hour(9), segments: 2 });
    expect(whole.tables).toEqual(file.tables);
    const martian = scratchFile("mars.oem", readFileSync(ephemeris, "utf8").replace("EARTH", "MARS"));
    expect(await runNode([...LOOPKEEPER, "check", martian])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/mars\.oem:\d+: "TUNDRA-1".*MARS/),
    });
  });
});
