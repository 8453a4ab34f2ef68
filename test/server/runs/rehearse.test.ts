import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { shippedScenarios } from "../../../server/input/scenario-files/find-scenarios.ts";
import { loadScenario } from "../../../server/input/scenario-files/load-scenario.ts";
import { drawRun } from "../../../server/runs/rehearsal/campaign.ts";
import { estimateAvailability } from "../../../server/runs/rehearsal/confidence.ts";
import { randomFor } from "../../../server/simulation/kernel/random.ts";
import { ALARM_KINDS } from "../../../shared/protocol/alarm-kinds.ts";
import { alarmKindSchema } from "../../../shared/protocol/alarms.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { faultSchema } from "../../../shared/protocol/faults.ts";
import { played, scenario } from "../../support/scenarios.ts";
import { scratchFile } from "../../support/scratch.ts";
import { serve, startLoopkeeper } from "../../support/serve.ts";

async function rehearse(...args: string[]) {
  const program = startLoopkeeper(["rehearse", ...args]);
  return { code: await program.exited(), output: program.output() };
}

const shipped = [...shippedScenarios().values()].map(loadScenario);

describe("the shipped scenarios", () => {
  it.each(shipped)("$name passes, and fails if nobody acts", (given) => {
    expect(played(given).score).toMatchObject({ passed: true });
    const faultsAlone = given.steps.filter((step) => "fault" in step);
    const needsNobody = faultsAlone.length === given.steps.length || given.name === "slow-uplink";
    expect(needsNobody || !played({ ...given, steps: faultsAlone }).score.passed).toBe(true);
  });

  it("use every fault between them", () => {
    const used = new Set(
      shipped.flatMap(({ steps }) => steps.flatMap((step) => ("fault" in step ? step.fault.fault : []))),
    );
    expect(used).toEqual(new Set(faultSchema.options.map((option) => option.shape.fault.value)));
    expect(shipped.length).toBeGreaterThanOrEqual(10);
  });
});

it("docs/alarms.md has each alarm's procedure as the console shows it", () => {
  const manual = readFileSync(new URL("../../../docs/alarms.md", import.meta.url), "utf8").replace(
    /\s+/g,
    " ",
  );
  for (const kind of alarmKindSchema.options) {
    const { title, meaning, steps } = ALARM_KINDS[kind];
    expect(manual).toContain(
      `### ${title} \`${kind}\`: ${meaning} ${steps.map((step, index) => `${index + 1}. ${step}`).join(" ")}`,
    );
  }
});

const NOISY = `name: "<b>lossy</b> & late"
config: n4
duration: 9h
timeline:
  - { at: 1m, fault: commands-lost, target: S2, probability: 0.7 }
  - { at: 1m, fault: commands-delayed, target: S1, delayS: 10, jitterS: 600 }
  - { at: 1m, fault: commands-delayed, target: S6, delayS: 10, jitterS: 600 }
  - { at: 30m, fault: adapter-link-down, target: S7, for: 1h }
  - { at: 30 s before the 1st handover of L2, fault: transmitter-stuck-on, target: S12, for: 20m }
  - { at: 2h, fault: antenna-stalled, target: Tokyo, for: 1h }
  - { at: 4h, fault: satellite-failed, target: S15 }
  - { at: 5h, action: cover, target: S15, by: "=Console <2>" }
expect:
  - { metric: darkS, loop: L3, max: 0 }
  - { metric: overlapS, max: 0 }
`;

it("gives byte-identical JSON for a scenario and seed, and other draws for another seed", async () => {
  const file = scratchFile("noisy.yaml", NOISY);
  const [a, b, c] = await Promise.all(
    ["1", "1", "2"].map((seed) => rehearse(file, "--json", "--seed", seed)),
  );
  expect(a).toEqual(b);
  expect(JSON.parse(a?.output ?? "").alarms).not.toEqual(JSON.parse(c?.output ?? "").alarms);
  expect(a?.code).toBe(1);
});

it("gives the same handovers, alarms and score live, over real sockets, as headless", async () => {
  const file = scratchFile("noisy.yaml", NOISY);
  const server = await serve("--scenario", file, "--rate", "8000");
  await server.printed(/FAIL .*lossy/);
  const { events } = (await (await fetch(`${server.url}/v1/events?limit=10000`)).json()) as {
    events: RunEvent[];
  };
  const kept = (list: RunEvent[]) =>
    list
      .filter(({ type }) => /^(handover|alarm|action|occupancy)/.test(type))
      .map(({ seq, ...event }) => event);
  const headless = played(loadScenario(file));
  expect(headless.score.alarms.length).toBeGreaterThan(8);
  expect(kept(events)).toEqual(kept(headless.events));
  expect((await server.post("exercise", {})).body.score).toEqual(headless.score);
  expect(JSON.stringify(events)).not.toMatch(/commands-lost|stuck-on|antenna-stalled/);
  expect(await server.stop()).toBe(1);
});

it("leaves the recovery to a trainee, and scores what they do", async () => {
  const debrief = scratchFile("debrief.html", "");
  const server = await serve(
    "--scenario",
    "failed-satellite",
    "--trainee",
    "--paused",
    "--rate",
    "100000",
    "--debrief",
    debrief,
  );
  expect((await server.post("clock", { action: "jump", time: "2026-01-02" })).body.error).toMatch(
    /cannot be set/,
  );
  await server.post("clock", { action: "skip", leadS: 560 });
  expect((await server.state()).alarms.map(({ id }) => id)).toEqual([
    "device-fault/S2",
    "handover-at-risk/L1",
  ]);
  await server.post("action", { action: "acknowledge", target: "all", by: "Trainee 1" });
  await server.post("action", { action: "cover", target: "S2", by: "Trainee 1" });
  await server.post("clock", { action: "resume" });
  await server.printed(/PASS {2}failed-satellite[\s\S]*acknowledgeS of device-fault\/S2 at most 120: 40\n/);
  expect(await server.stop()).toBe(0);
  expect(readFileSync(debrief, "utf8")).toContain("S2 is covered by its neighbours. (Trainee 1)");
});

it("writes JUnit XML and a debrief in which names stay text, and exits 0, 1 or 2", async () => {
  const file = scratchFile("noisy.yaml", NOISY);
  const [junit, debrief] = ["out/junit.xml", "debrief.html"].map((name) => join(dirname(file), name)) as [
    string,
    string,
  ];
  const both = await rehearse(file, "stuck-on", "--json", "--junit", junit, "--debrief", debrief);
  expect(both.code).toBe(1);
  expect(JSON.parse(both.output).map(({ passed }: { passed: boolean }) => passed)).toEqual([false, true]);
  const xml = readFileSync(junit, "utf8");
  expect(XMLValidator.validate(xml)).toBe(true);
  const { testsuites } = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "",
    htmlEntities: true,
  }).parse(xml);
  expect(testsuites).toMatchObject({
    tests: "7",
    failures: "1",
    testsuite: [{ name: "<b>lossy</b> & late" }, { failures: "0" }],
  });
  expect(readFileSync(debrief, "utf8")).not.toMatch(/<b>lossy|<2>|<script|https?:\/\//);
  expect((await rehearse("stuck-on")).code).toBe(0);
  expect(await rehearse("stuck-on", "stuk-on")).toEqual({
    code: 2,
    output: expect.stringMatching(/^unknown scenario "stuk-on". Did you mean "stuck-on"/),
  });
});

describe("a campaign", () => {
  const CAMPAIGN =
    "config: ./fleet.yaml\nsettings: { tickS: 600 }\nduration: 4d\nrates:\n  - { fault: satellite-failed, perDay: 0.1, for: 6h }\n  - { fault: commands-lost, perDay: 0.2, for: 3h, probability: 0.6 }\n";

  it("is the same every time, and saves a worst run that reproduces", async () => {
    const config = scratchFile(
      "fleet.yaml",
      readFileSync(new URL("../../../sim-config/n4.yaml", import.meta.url)),
    );
    const file = scratchFile("campaign.yaml", CAMPAIGN.replace("./fleet.yaml", config));
    const worstFile = join(dirname(file), "deeper", "worst.yaml");
    const first = await rehearse(file, "--runs", "8", "--seed", "5", "--json", "--save-worst", worstFile);
    expect(await rehearse(file, "--runs", "8", "--seed", "5", "--json")).toEqual(first);
    const { services, worst } = JSON.parse(first.output);
    for (const { low, availability, high } of services)
      expect(low < availability && availability <= high).toBe(true);
    const { score } = played(loadScenario(worstFile));
    expect(worst.outageS).toBeGreaterThan(0);
    expect(score.services.reduce((sum, { outageS }) => sum + outageS, 0)).toBeCloseTo(worst.outageS, 3);
    expect(score.loops.reduce((sum, { darkS }) => sum + darkS, 0)).toBeCloseTo(worst.darkS, 3);
  });

  it("draws faults at their stated rates", () => {
    const given = scenario({
      duration: "100d",
      rates: [{ fault: "satellite-failed", perDay: 2, for: "1h" }],
    });
    const lengths = drawRun(given, 1, 1).steps.map((step) => ("forMs" in step && step.forMs) || 0);
    // 3600 are expected, with a standard deviation of 60.
    expect(Math.abs(lengths.length - 3600)).toBeLessThan(240);
    expect(lengths.reduce((a, b) => a + b) / lengths.length / 3_600_000).toBeCloseTo(1, 1);
  });

  it("gives an interval that holds the true mean about 95 times in 100, and claims no certainty from agreeing runs", () => {
    const random = randomFor(1, "test");
    for (const runs of [4, 12, 60]) {
      const estimates = Array.from({ length: 2000 }, () =>
        estimateAvailability(Array.from({ length: runs }, () => 0.9 + (random() + random() + random()) / 50)),
      );
      expect(estimates.filter(({ low, high }) => low <= 0.93 && 0.93 <= high).length / 2000).toBeCloseTo(
        0.95,
        1.4,
      );
    }
    expect(estimateAvailability([1, 1, 1, 1]).low).toBeCloseTo(0.3976, 4);
  });
});
