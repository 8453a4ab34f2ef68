import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { filter, take } from "rxjs";
import { describe, expect, it } from "vitest";
import {
  createConstellation,
  InputError,
  loadConfig,
  type RunEvent,
  simulate,
  type TickStates,
} from "../../../server/library.ts";
import { rehearse } from "../../../server/runs/rehearsal/rehearse.ts";
import { EPOCH_MS, only } from "../../support/headless.ts";
import { FIRST, scenario } from "../../support/scenarios.ts";

const HOUR_S = 3600;
const n4 = { ...loadConfig("n4"), tickS: 60 };

function started(...args: Parameters<typeof simulate>) {
  const run = simulate(...args);
  const [states, events]: [TickStates[], RunEvent[]] = [[], []];
  run.states$.subscribe((state) => states.push(state));
  run.events$.subscribe((event) => events.push(event));
  return { run, states, events };
}

const onIn = (state: TickStates | undefined) =>
  state?.satellites.flatMap(({ id, transmitting }) => (transmitting ? id : []));

describe("states$", () => {
  it.each(["n4", "n4-flight", "tundra"])("gives every tick of %s, as the orbits have it", async (preset) => {
    const scene = { ...loadConfig(preset), tickS: 10 };
    const constellation = createConstellation(scene.orbits);
    const { run, states } = started(scene);
    await run.advance(25);
    await run.advance(5);
    expect(states.map(({ timeMs }) => timeMs - scene.epochMs)).toEqual([0, 10_000, 20_000, 30_000]);
    for (const { timeMs, satellites } of states) {
      expect(satellites.map(({ id }) => id)).toEqual(constellation.satellites);
      for (const { id, positionKm, velocityKmS } of satellites) {
        const expected = constellation.stateOf(id, timeMs);
        for (const axis of ["x", "y", "z"] as const) {
          expect(positionKm?.[axis]).toBeCloseTo(expected?.positionKm[axis] ?? Number.NaN, 6);
          expect(velocityKmS?.[axis]).toBeCloseTo(expected?.velocityKmS[axis] ?? Number.NaN, 9);
        }
      }
    }
  });

  it("shows a handover from its very millisecond", async () => {
    const { run, states, events } = started({ ...n4, tickS: 0.001 }, { startMs: Date.parse(FIRST) - 1 });
    await run.advance(0.001);
    expect(states.map(onIn)).toEqual([
      ["S3", "S7", "S12", "S16"],
      ["S2", "S7", "S11", "S16"],
    ]);
    expect(only(events, "handover")[0]).toMatchObject({ time: FIRST, outgoing: "S3", incoming: "S2" });
  });

  it("shows a transmitter as on while a fault hides it from the server", async () => {
    const { run, states, events } = started(n4);
    run.inject({ fault: "adapter-link-down", target: "S3" });
    await run.advance(60);
    expect(only(events, "transmitter").at(-1)).toMatchObject({ satellite: "S3", state: "unknown" });
    expect(onIn(states.at(-1))).toContain("S3");
  });
});

describe("actions and faults", () => {
  it("take effect at once, also before the first advance", async () => {
    const { run, events } = started(n4);
    expect(run.act({ action: "mute", target: "S3", by: "me" })).toEqual({ done: "S3 is muted." });
    expect(only(events, "occupancy").at(-1)).toMatchObject({ loop: "L1", state: "dark" });
    expect(only(events, "action")).toMatchObject([{ by: "me" }]);
    expect(only(events, "command").filter(({ stage }) => stage === "failed")).toEqual([]);
    await run.advance(100);
    expect(run.score.loops[0]).toEqual({
      id: "L1",
      darkS: 100,
      overlapS: 0,
      unknownS: 0,
      evidenceS: { simulated: 100 },
    });
  });

  it("last for forS, or until they are cleared", async () => {
    const { run, events } = started(n4);
    run.inject({ fault: "inter-loop-link-down", target: "L2-L1", forS: 30 });
    const { id } = run.inject({ fault: "inter-loop-link-down", target: "L3-L4" });
    await run.advance(45);
    expect(run.clearFault(id)).toMatchObject({ active: false, endMs: EPOCH_MS + 45_000 });
    const restored = only(events, "link").filter(({ up }) => up);
    expect(restored.map(({ link, time }) => [link, Date.parse(time) - EPOCH_MS])).toEqual([
      ["L1-L2", 30_000],
      ["L3-L4", 45_000],
    ]);
  });

  it("score as the same steps in a scenario do", async () => {
    const steps = [
      { fault: "satellite-failed", target: "S2" },
      { fault: "transmitter-stuck-on", target: "S3" },
      { fault: "commands-lost", target: "S2", probability: 0.5 },
      { fault: "gateway-down", target: "Quito" },
      { action: "cover", target: "S2" },
      { action: "mute", target: "S3" },
      { action: "hold-handover", target: "L2" },
    ] as const;
    const times = fc.array(fc.integer({ min: 0, max: 4 * HOUR_S }), {
      minLength: steps.length,
      maxLength: steps.length,
    });
    const property = fc.asyncProperty(
      fc.shuffledSubarray([...steps]),
      times,
      fc.nat(1000),
      async (chosen, given, seed) => {
        const atS = given.toSorted((a, b) => a - b);
        const run = simulate(n4, { seed });
        for (const [index, step] of chosen.entries()) {
          await run.advance((atS[index] ?? 0) - (atS[index - 1] ?? 0));
          if ("fault" in step) run.inject(step);
          else run.act(step);
        }
        await run.advance(5 * HOUR_S - (run.timeMs - EPOCH_MS) / 1000);
        const timeline = chosen.map((step, index) => ({ ...step, at: atS[index] }));
        const { score } = rehearse(scenario({ timeline, seed, duration: "5h", settings: { tickS: 60 } }));
        const { loops, services, alarms, handovers, outsideLoopS, end } = score;
        expect(run.score).toMatchObject({ loops, services, alarms, handovers, outsideLoopS, end });
      },
    );
    await fc.assert(property, { numRuns: 20 });
  });
});

describe("a subscriber", () => {
  it("can answer an alarm at its instant, and sees every event once and in order", async () => {
    const { run, events } = started(n4);
    run.events$
      .pipe(
        filter((event) => event.type === "alarm" && event.kind === "device-fault"),
        take(1),
      )
      .subscribe(() => run.act({ action: "cover", target: "S2" }));
    await run.advance(HOUR_S);
    run.inject({ fault: "satellite-failed", target: "S2" });
    await run.advance(7 * HOUR_S);
    expect(only(events, "action")).toMatchObject([{ time: "2026-01-01T01:00:00.000Z", refused: false }]);
    expect(run.score.loops[0]).toMatchObject({ id: "L1", darkS: 0 });
    expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));
  });

  it("can act on a tick", async () => {
    const { run, states } = started(n4);
    run.states$.subscribe(
      ({ timeMs }) => timeMs === EPOCH_MS + 60_000 && run.act({ action: "mute", target: "all" }),
    );
    await run.advance(120);
    expect(states.map((state) => onIn(state)?.length)).toEqual([4, 4, 0]);
  });

  it("cannot change the run through what it is given", async () => {
    const run = simulate(n4);
    run.events$.subscribe((event) => event.type === "rules" && event.rules.muted.pop());
    run.act({ action: "mute", target: "S3" });
    expect(run.act({ action: "unmute", target: "S3" }).done).toBe("S3 is unmuted.");
  });
});

describe("advance", () => {
  it("adds up calls that overlap, and fractions of a millisecond", async () => {
    const run = simulate(n4);
    await Promise.all(Array.from({ length: 30 }, () => run.advance(1 / 30)));
    expect(run.timeMs).toBe(EPOCH_MS + 1000);
  });

  it("lets the program's other work run meanwhile", async () => {
    const run = simulate({ ...n4, tickS: 1 });
    const advancing = run.advance(4 * HOUR_S);
    while (run.timeMs === EPOCH_MS) await new Promise(setImmediate);
    expect(run.timeMs).toBeLessThan(EPOCH_MS + 4 * HOUR_S * 1000);
    await advancing;
    expect(run.score.handovers).toEqual({ verified: 4, failed: 0 });
  });

  it.each([-1, Number.NaN, Infinity, 1e15, "60", undefined])(
    "refuses %s, and stays where it is",
    async (seconds) => {
      const run = simulate(n4);
      await expect(run.advance(seconds as number)).rejects.toThrow(/^advance: .*seconds/);
      await run.advance(1);
      expect(run.timeMs).toBe(EPOCH_MS + 1000);
    },
  );
});

it("names the cause of bad input, and goes on", async () => {
  const run = simulate(n4);
  expect(() => run.act({ action: "mute", target: "S99" })).toThrow(/unknown satellite or station "S99"/);
  expect(() => run.act({ action: "unmute", target: "S3" })).toThrow(new InputError("S3 is not muted."));
  expect(() => run.inject({ fault: "satelite-failed", target: "S2" } as never)).toThrow(/satellite-failed/);
  expect(() => run.clearFault(7)).toThrow("No fault with the id 7 is active.");
  expect(() => run.clearFault("7" as never)).toThrow(/id must be a number/);
  expect(() => simulate({ ...n4, ticks: 60 } as never)).toThrow(/^simulate: unknown key "ticks"/);
  expect(() => simulate({ ...n4, stations: [] })).toThrow(/^simulate: unknown station/);
  expect(() => simulate({ ...n4, stations: [...n4.stations, ...n4.stations] })).toThrow(/two stations/);
  expect(() => simulate({ ...n4, services: [...n4.services, ...n4.services] })).toThrow(/two services/);
  expect(() => simulate({ ...n4, tickS: 0 })).toThrow(/^simulate: tickS/);
  expect(() => simulate(n4, { start: 0 } as never)).toThrow(/^simulate: .*start/);
  await run.advance(60);
  expect(run.score.alarms).toEqual([]);
});

it("is in the built package, which a CommonJS program can require too", () => {
  const program = `
    const { loadConfig, simulate } = require("loopkeeper");
    const run = simulate(loadConfig("tundra"));
    run.advance(60).then(() => console.log(run.score.end));`;
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const printed = execFileSync(process.execPath, ["--input-type=commonjs", "-e", program], {
    cwd,
    encoding: "utf8",
  });
  expect(printed).toBe("2026-01-01T00:01:00.000Z\n");
});
