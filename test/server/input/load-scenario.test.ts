import fc from "fast-check";
import { expect, it } from "vitest";
import { loadScenario } from "../../../server/input/scenario-files/load-scenario.ts";
import { requestedScenario } from "../../../server/input/scenario-files/served-scenarios.ts";
import { formatDuration, parseDuration } from "../../../server/input/scenario-files/times.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { drill, scenario } from "../../support/scenarios.ts";
import { scratchFile } from "../../support/scratch.ts";

const HEAD = "config: n4\nduration: 12h\n";
const step = (text: string) =>
  `${HEAD}timeline:\n  - { at: 1m, action: mute, target: S1 }\n  - { ${text} }\n`;
const expectation = (text: string) => `${HEAD}expect:\n  - { metric: darkS, max: 0 }\n  - { ${text} }\n`;

it.each([
  [
    step("at: 1h, fault: satelite-failed, target: S2"),
    /:5: .*"satelite-failed".*Did you mean "satellite-failed"/,
  ],
  [step("at: 1h, action: covr, target: S2"), /:5: .*"covr".*Did you mean "cover"/],
  [step("at: 1h, fault: satellite-failed, target: S22"), /:5: unknown satellite "S22". Did you mean "S2"/],
  [
    step("at: 1h, fault: gateway-down, target: Tarawaa"),
    /:5: unknown gateway "Tarawaa". Did you mean "Tarawa"/,
  ],
  [step("at: 1h, fault: gateway-down, target: London"), /:5: unknown gateway "London"/],
  [
    step("at: 1h, fault: inter-loop-link-down, target: L1-L5"),
    /:5: unknown link "L1-L5". Did you mean "L1-L2"/,
  ],
  [step("at: 1h, fault: satellite-failed, taget: S2"), /:5: .*"taget".*Did you mean "target"/],
  [step("at: 1h, falt: satellite-failed, target: S2"), /:5: .*"falt".*Did you mean "fault"/],
  [
    step("at: 1h, action: acknowledge, target: loop-drak"),
    /:5: unknown alarm "loop-drak". Did you mean "loop-dark"/,
  ],
  [step("at: 13h, action: mute, target: S2"), /:5: "13h" lies outside the scenario/],
  [step("at: soon, action: mute, target: S2"), /:5: "soon" is no moment/],
  [
    step("at: 1 h before the 9th handover of L1, action: mute, target: S2"),
    /:5: L1 has no 9th handover in this scenario, only 3/,
  ],
  [step("at: the 1st handover of L7, action: mute, target: S2"), /:5: unknown loop "L7"/],
  [step("at: 2h, until: 1h, fault: satellite-failed, target: S2"), /:5: the fault must end after it starts/],
  [expectation("metric: darks, max: 0"), /:5: .*Did you mean "darkS"/],
  [expectation("metric: darkS, loop: l1, max: 0"), /:5: unknown loop "l1". Did you mean "L1"/],
  [expectation("metric: outageS, service: polar, max: 0"), /:5: unknown service "polar".*polar-link/],
  [expectation("metric: alarms, alarm: loop-dark/S2, max: 0"), /:5: unknown loop "S2"/],
  [expectation("metric: outageS, loop: L1, max: 0"), /:5: outageS is not measured by loop. Use "service"/],
  [expectation("metric: darkS"), /:5: darkS needs a max, or a min above 0, or it checks nothing/],
  [expectation("metric: darkS, min: 0"), /:5: .*checks nothing/],
  [`${HEAD}expcet: []\n`, /:3: .*Did you mean "expect"/],
  [`${HEAD}settings:\n  safety: { autocover: true }\n`, /:4: .*Did you mean "autoCover"/],
  [
    `${HEAD}rates:\n  - { fault: gateway-down, target: Quit, perDay: 1, for: 1h }\n`,
    /:4: unknown gateway "Quit". Did you mean "Quito"/,
  ],
  ["config: n5\nduration: 1h\n", /:1: unknown preset "n5"/],
  ["config: n4\nduration: 100000d\n", /:2: the duration must be above 0 and at most 3660d/],
])("refuses a mistake with its line (%#)", (text, message) => {
  expect(() => loadScenario(scratchFile("drill.yaml", text))).toThrow(message);
});

it.each([
  ["30 s before the 2nd handover of L1", "2026-01-01T06:58:21.193Z"],
  ["1min 30s after the first handover of L3", "2026-01-01T01:01:20.170Z"],
  ["the 1st handover of L1", "2026-01-01T02:59:30.511Z"],
  ["1h30m", "2026-01-01T01:30:00.000Z"],
  ["1.5 hours", "2026-01-01T01:30:00.000Z"],
  [90, "2026-01-01T00:01:30.000Z"],
  ["2026-01-01T03:00:00+01:00", "2026-01-01T02:00:00.000Z"],
])("reads the moment %s", (at, time) => {
  expect(isoTime(scenario({ timeline: [{ at, action: "mute", target: "S1" }] }).steps[0]?.atMs ?? 0)).toBe(
    time,
  );
});

it("spells any duration so that it reads back", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 2 ** 40 }),
      (ms) => void expect(parseDuration(formatDuration(ms))).toBe(ms),
    ),
  );
});

it("lays settings over the config's, key by key", () => {
  const config = scratchFile(
    "fleet.yaml",
    "constellation: { n: 2, loopHours: 4 }\ntickS: 7\nsafety: { minGsoSeparationDeg: 20 }\n",
  );
  const { scene } = scenario({ config, settings: { safety: { autoCover: true } } });
  expect(scene).toMatchObject({ tickS: 7, safety: { minGsoSeparationDeg: 20, autoCover: true } });
});

it("lets a scenario from the network name a preset or the served config, and no file", () => {
  const file = scratchFile("fleet.yaml", "constellation: { n: 2, loopHours: 4 }\n");
  const served = { ...scenario({}).scene, name: "mine", tickS: 9 };
  expect(requestedScenario("a.yaml", "config: ../mine.yaml\nduration: 1h", served).scene.tickS).toBe(9);
  expect(() => requestedScenario("a.yaml", `config: ${file}\nduration: 1h`, served)).toThrow(
    /^a.yaml:1: unknown config/,
  );
});

it("never passes by checking nothing", () => {
  const fails = [{ at: "1h", fault: "satellite-failed", target: "S2" }];
  const verdict = (timeline: object[], only: object, duration = "8h") =>
    drill(timeline, { duration, expect: [only] }).score.expectations[0];
  expect(drill(fails).score).toMatchObject({ passed: false, expectations: [{ text: "alarms at most 0" }] });
  expect(verdict([], { metric: "acknowledgeS", max: 60 })).toMatchObject({
    passed: false,
    note: "no such alarm was raised",
  });
  expect(verdict(fails, { metric: "recoverS", max: 1e9 })).toMatchObject({
    passed: false,
    note: "device-fault/S2 was never cleared",
  });
  expect(verdict([], { metric: "switchErrorMs", max: 1 }, "10m")).toMatchObject({
    passed: false,
    note: "no switch was observed",
  });
  expect(drill([{ at: "1h", action: "unmute", target: "S1" }]).score).toMatchObject({
    passed: false,
    problems: [expect.stringContaining("was refused")],
  });
});
