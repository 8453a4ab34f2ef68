import { describe, expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { presetFiles } from "../../../server/input/configs/presets.ts";
import { attachBuiltIns } from "../../../server/runs/rehearsal/in-memory-adapters.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { EPOCH_MS, headless, only, unequipped } from "../../support/headless.ts";
import { drill, FIRST, played, scenario } from "../../support/scenarios.ts";

const fromHandover = (ms: number) => isoTime(Date.parse(FIRST) + ms);

describe("a nominal run raises no alarm", () => {
  const policies = [
    { policy: "simultaneous" },
    { policy: "make-before-break", overlapS: 30 },
    { policy: "break-before-make", guardS: 30 },
  ];
  it.each([...presetFiles().keys()].flatMap((config) => policies.map((handover) => ({ config, handover }))))(
    "on $config, $handover.policy",
    ({ config, handover }) => {
      const { raised, score } = drill([], { config, duration: "30h", settings: { tickS: 120, handover } });
      expect(raised).toEqual([]);
      expect(score.handovers.verified).toBeGreaterThan(1);
    },
  );
});

describe("each fault shows by what is observed", () => {
  it.each([
    [
      { fault: "satellite-failed", target: "S2" },
      {
        "device-fault/S2": "2026-01-01T01:00:00.000Z",
        "handover-at-risk/L1": fromHandover(-599_500),
        "command-failed/S2": "2026-01-01T01:59:30.511Z",
        "loop-dark/L1": fromHandover(500),
      },
    ],
    [
      { fault: "transmitter-fails-to-start", target: "S2" },
      { "loop-dark/L1": fromHandover(500), "command-failed/S2": fromHandover(5000) },
    ],
    [{ fault: "transmitter-starts-late", target: "S2", delayS: 3 }, { "loop-dark/L1": fromHandover(500) }],
    [{ fault: "transmitter-starts-late", target: "S2", delayS: 0.4 }, {}],
    [
      { fault: "transmitter-stuck-on", target: "S3" },
      {
        "two-transmitters/L1": fromHandover(500),
        "outside-loop/S3": fromHandover(500),
        "command-failed/S3": fromHandover(5000),
      },
    ],
    [
      { fault: "commands-lost", target: "S2" },
      {
        "command-failed/S2": fromHandover(-3_585_000),
        "handover-at-risk/L1": fromHandover(-599_500),
        "loop-dark/L1": fromHandover(500),
      },
    ],
    [{ fault: "commands-delayed", target: "S2", delayS: 10 }, {}],
    [
      { fault: "adapter-link-down", target: "S2" },
      {
        "adapter-silent/S2": "2026-01-01T01:00:05.000Z",
        "command-failed/S2": fromHandover(-3_600_000),
        "handover-at-risk/L1": fromHandover(-599_500),
        "loop-unknown/L1": fromHandover(500),
      },
    ],
    [{ fault: "adapter-clock-offset", target: "S2", offsetS: -3 }, { "loop-dark/L1": fromHandover(500) }],
    [
      { fault: "adapter-link-down", target: "Sydney" },
      {
        "adapter-silent/Sydney": "2026-01-01T01:00:05.000Z",
        "service-unreachable/polar-link": "2026-01-01T01:00:06.500Z",
      },
    ],
    [{ fault: "gateway-down", target: "Quito" }, { "device-fault/Quito": "2026-01-01T01:00:00.000Z" }],
    [{ fault: "inter-loop-link-down", target: "L3-L1" }, { "link-down/L1-L3": "2026-01-01T01:00:00.000Z" }],
  ])("%j", (fault, expected) => {
    const { score } = drill([{ at: "1h", ...fault }], { duration: "3h30m" });
    expect(Object.fromEntries(score.alarms.map(({ id, raised }) => [id, raised]))).toEqual(expected);
  });

  it("a stalled antenna goes off target only once its satellite has left the beam", () => {
    const { score } = drill([{ at: "1h", fault: "antenna-stalled", target: "London" }], { duration: "2h" });
    expect(score.alarms.map(({ id }) => id)).toEqual(["station-off-target/London"]);
    expect(Date.parse(score.alarms[0]?.raised ?? "") - EPOCH_MS).toBeGreaterThan(3_600_000 + 60_000);
  });

  it("a stuck transmitter nears the GSO arc at the same instant whatever the tick", () => {
    const times = [1, 977, 86_400].map((tickS) => {
      const { score } = drill([{ at: "1h", fault: "transmitter-stuck-on", target: "S3" }], {
        duration: "12h",
        settings: { tickS },
      });
      return score.alarms.find(({ id }) => id === "near-gso/S3")?.raised;
    });
    expect(new Set(times).size).toBe(1);
    // S3 crosses the equator nine hours after its apex, at 09:58.
    expect(times[0]).toMatch(/^2026-01-01T0[78]:/);
  });

  it("a link that is down hides a failure, and the score still knows of it", () => {
    const { raised, loop } = drill([
      { at: "1h", fault: "adapter-link-down", target: "S3", for: "10m" },
      { at: "1h5m", fault: "satellite-failed", target: "S3", for: "1m" },
    ]);
    expect(raised).toEqual(["adapter-silent/S3", "loop-unknown/L1"]);
    expect(loop("L1")?.darkS).toBe(62);
  });
});

it("is never without an alarm while a dark loop turns into an unknown one", () => {
  const { events } = drill(
    [
      { at: "1h", action: "mute", target: "S3" },
      { at: "2h", fault: "adapter-link-down", target: "S3" },
    ],
    { duration: "150m" },
  );
  const last = only(events, "alarm")
    .filter(({ target }) => target === "L1")
    .slice(-2);
  expect(last.map(({ time, kind, change }) => `${time} ${kind} ${change}`)).toEqual([
    "2026-01-01T02:00:05.000Z loop-unknown raised",
    "2026-01-01T02:00:05.000Z loop-dark cleared",
  ]);
});

describe("an alarm's life", () => {
  const down = (at: string) => ({ at, fault: "inter-loop-link-down", target: "L1-L2", for: "10m" });
  const changes = (timeline: object[]) =>
    only(drill(timeline).events, "alarm").map(
      ({ time, change, by }) => `${time.slice(11, 16)} ${change}${by ? ` by ${by}` : ""}`,
    );

  it("is acknowledged by name, and clears with its cause", () => {
    expect(
      changes([down("1h"), { at: "1h1m", action: "acknowledge", target: "link-down", by: "Console 2" }]),
    ).toEqual(["01:00 raised", "01:01 acknowledged by Console 2", "01:10 cleared"]);
  });

  it("cannot be cleared by hand while its cause holds, and stays listed until someone has seen it", () => {
    const clear = (at: string) => ({ at, action: "clear", target: "all" });
    expect(drill([down("1h"), clear("1h5m"), clear("2h"), clear("3h")]).outcomes).toEqual([
      "link-down/L1-L2 cannot be cleared while its cause holds. Acknowledge or shelve it.",
      "Cleared link-down/L1-L2.",
      'No listed alarm matches "all".',
    ]);
  });

  it("stays shelved when it comes again, until the shelf runs out", () => {
    const { events } = drill([
      down("1h"),
      { at: "1h1m", action: "shelve", target: "all", forS: 1800 },
      down("1h25m"),
    ]);
    expect(only(events, "alarm").map(({ change, shelvedUntil }) => [change, shelvedUntil !== null])).toEqual([
      ["raised", false],
      ["shelved", true],
      ["cleared", true],
      ["raised", true],
      ["unshelved", false],
      ["cleared", false],
    ]);
  });

  it("stands through a jump while its cause holds", () => {
    const { simulation, events } = headless(loadConfig("n4"));
    simulation.runUntil(EPOCH_MS);
    simulation.faults.inject({ fault: "gateway-down", target: "Quito" }, "test", 60_000);
    for (const timeMs of [EPOCH_MS + 1e9, EPOCH_MS - 1e9]) {
      simulation.runUntil(simulation.scheduler.nowMs + 10_000);
      simulation.jump(timeMs);
    }
    simulation.runUntil(EPOCH_MS - 1e9 + 50_000);
    const own = only(events, "alarm").filter(({ kind }) => kind === "device-fault");
    expect(own.map(({ change, time }) => [change, Date.parse(time) - EPOCH_MS])).toEqual([
      ["raised", 0],
      ["cleared", -1e9 + 40_000],
    ]);
  });
});

it("lights a lone imported satellite's loop while it is clear of the GSO arc", () => {
  const tundra = loadConfig("tundra");
  if (tundra.orbits.kind !== "elements") throw new Error("The preset is no fleet.");
  const [first] = tundra.orbits.satellites;
  const orbits = {
    ...tundra.orbits,
    loops: [{ id: "L1", hemisphere: "north" as const, satellites: [first?.id ?? ""] }],
  };
  const { score, raised } = played({
    ...scenario({ config: "tundra", duration: "2d", settings: { tickS: 600 } }),
    scene: { ...tundra, tickS: 600, orbits },
  });
  // It spends about two thirds of each day north of the equator.
  expect((score.loops[0]?.darkS ?? 0) / (2 * 86_400)).toBeCloseTo(0.4, 1);
  expect(raised.filter((id) => /command-failed|near-gso/.test(id))).toEqual([]);
});

it("says why the interlock refuses a window, and sends none that it has refused", () => {
  const { simulation, events } = headless(
    sceneFrom({ constellation: { n: 2, loopHours: 4 }, safety: { minGsoSeparationDeg: 48 } }),
  );
  simulation.runUntil(EPOCH_MS + 86_400_000);
  expect(new Set(only(events, "command").map(({ stage }) => stage))).toEqual(new Set(["refused"]));
  expect(only(events, "command")[0]?.reason).toMatch(
    /^S3 would be 47\.\d+° from the GSO arc at .*, and the limit is 48°$/,
  );
  expect(only(events, "transmitter").filter(({ state }) => state === "on")).toEqual([]);
  expect(simulation.alarms.listed.filter(({ kind, active }) => kind === "loop-dark" && active)).toHaveLength(
    4,
  );
});

it.each([
  [{ policy: "break-before-make", guardS: 600 }, { action: "mute", target: "S3" }, "loop-dark/L1"],
  [
    { policy: "break-before-make", guardS: 600 },
    { action: "mute", target: "S8" },
    "service-unreachable/pole-to-pole",
  ],
  [
    { policy: "make-before-break", overlapS: 60 },
    { fault: "transmitter-stuck-on", target: "S8" },
    "two-transmitters/L3",
  ],
])("allows for a margin only at a handover (%j, %j)", (handover, step, id) => {
  const steps = [step, { action: "mute", target: "S17" }].map((each) => ({
    at: "fault" in step ? "62m" : "30m",
    ...each,
  }));
  const alarm = drill(steps, { duration: "70m", settings: { handover } }).score.alarms.find(
    (each) => each.id === id,
  );
  expect(alarm?.raised).toMatch(/T(00:30|01:02):0[01].500Z$/);
});

it.each([60, -60])(
  "measures the switch error of an outgoing satellite whose clock is %d s off",
  (offsetS) => {
    const expectations = [{ metric: "switchErrorMs", max: 1 }];
    const { score } = drill([{ at: "2h", fault: "adapter-clock-offset", target: "S3", offsetS }], {
      duration: "4h",
      expect: expectations,
    });
    expect(score.expectations).toMatchObject([{ passed: false, value: 60_000 }]);
  },
);

it.each([
  [4000, []],
  [6000, ["adapter-silent", "command-failed"]],
])("gives an adapter a time-out to connect after the start (%d ms)", (lateMs, kinds) => {
  const simulation = unequipped(sceneFrom({ constellation: { n: 2, loopHours: 4 } }));
  simulation.runUntil(EPOCH_MS + lateMs);
  attachBuiltIns(simulation);
  simulation.runUntil(EPOCH_MS + 60_000);
  expect(simulation.alarms.listed.filter(({ target }) => target === "S3").map(({ kind }) => kind)).toEqual(
    kinds,
  );
  expect(simulation.alarms.listed.filter(({ active }) => active)).toEqual([]);
});
