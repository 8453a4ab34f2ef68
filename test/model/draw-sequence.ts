import type { Action } from "../../shared/protocol/actions.ts";
import type { ClockRequest } from "../../shared/protocol/clock-request.ts";
import { isoTime, SECOND_MS } from "../../shared/time/units.ts";
import type { DeviceSpec } from "./bench/model-drivers.ts";
import { Dice, edgesS } from "./dice.ts";
import { EPOCH_MS, STATION } from "./scenes.ts";
import type { BrokenScenario, HardwareSequence, Operation, Sequence, Serving } from "./sequence.ts";

const HOUR_S = 3600;
/** At the highest, a satellite's next pass is 2.4 s of wall time after its last. */
const RATES = [1, 10, 600, 36_000, 36_000];

function drawBrokenScenario(dice: Dice): BrokenScenario {
  const scene = dice.pick(["five", "six", "stationless", "routed"] as const);
  const scenario = dice.scenario(scene, dice.pick([200, 2000, 2000, 6 * HOUR_S]), 6);
  const near = [...edgesS(scenario), ...scenario.steps.map(({ atS }) => atS)];
  const instantsS = dice.instantsS(dice.pick([1, 1, 2]), scenario.durationS, near);
  return {
    scenario,
    breaks: instantsS.map((atS) => ({ atS, by: dice.pick(["stop", "kill", "branch"] as const) })),
  };
}

function drawHardwareSequence(dice: Dice): HardwareSequence {
  const ids = dice.pick([["S1"], ["S1"], [STATION], ["S1", STATION], ["S1", STATION], ["S1", "S5"]]);
  dice.favoured = ids;
  const devices = ids.map(
    (id): DeviceSpec => ({
      id,
      latencyMs: dice.pick([0, 0, 5]),
      settleMs: dice.pick(id === STATION ? [0, 2500, 20_000] : [0, 0, 300]),
      ...(id === STATION && dice.chance(0.3) && { cannotMute: true }),
    }),
  );
  const device = () => dice.pick(ids);
  const anyScene = () => dice.pick(["five", "five", "five", "six", "stationless"] as const);
  const lockstep = () => (dice.chance(0.25) ? [...new Set([device(), device()])] : []);
  const scene = dice.pick(["five", "five", "six"] as const);
  const serving: Serving = {
    scene,
    startS: dice.timeS(scene),
    rate: dice.pick(RATES),
    paused: dice.chance(0.3),
    lockstep: lockstep(),
  };

  const wait = (...choicesMs: number[]): Operation => ({ op: "wait", ms: dice.pick(choicesMs) });
  const act = (action: Action): Operation => ({ op: "act", action });
  const clock = (request: ClockRequest): Operation => ({ op: "clock", request });
  const anyChange = () =>
    dice.weighted<{ change?: Partial<Serving>; newFolder?: boolean }>([
      [6, () => ({})],
      [2, () => ({ change: { scene: anyScene(), scenario: null } })],
      [1, () => ({ change: { startS: dice.timeS(scene) } })],
      [1, () => ({ change: { lockstep: lockstep(), paused: dice.chance(0.5) } })],
      [1, () => ({ newFolder: true })],
    ]);
  const restart = (how = anyChange()): Operation => ({
    op: "restart",
    after: dice.pick(["stop", "kill", "kill", "power cut"] as const),
    downMs: dice.pick([0, 0, 0, 300, 1500]),
    ...how,
  });
  const load = (): Operation => ({
    op: "load",
    scenario: dice.scenario(anyScene(), dice.pick([1, 10, 200, 2 * HOUR_S]), 4),
    trainee: dice.chance(0.15),
  });
  const outage = (): Operation[] => {
    const id = device();
    const [begin, end]: Operation[] = dice.chance(0.25)
      ? [
          { op: "kill adapter", device: id },
          { op: "start adapter", device: id },
        ]
      : [
          { op: "network", device: id, state: dice.pick(["closed", "silent"] as const) },
          { op: "network", device: id, state: "whole" },
        ];
    return [
      begin,
      ...(dice.chance(0.6) ? next() : []),
      wait(0, 50, 600, 600, 3600),
      end,
      wait(110),
    ] as Operation[];
  };
  /** Another config is served for a while, and then the run that was left is taken up again. */
  const detour = (): Operation[] => [
    act(dice.action()),
    restart({ change: { scene: scene === "five" ? "six" : "five" } }),
    wait(0, 110),
    ...(dice.chance(0.5) ? next() : [act({ action: "mute", target: device() })]),
    restart({ change: { scene } }),
    wait(110),
    act(dice.action()),
  ];
  /** The same for a scenario that keeps a device off at first, and whose adapter may be a new one by then. */
  const scenarioDetour = (): Operation[] => {
    const target = device();
    const [begin, end] = dice.pick([
      ["mute", "unmute"],
      target === STATION ? ["take-out", "put-back"] : ["inhibit", "release"],
    ]);
    const steps = [begin, end].map((action, atS) => ({ atS, action: { action, target } as Action }));
    const change = {
      scenario: { scene, startS: dice.timeS(scene), durationS: 10, steps },
      rate: 1,
      paused: false,
    };
    return [
      restart({ change }),
      wait(110),
      restart({ change: { scenario: null } }),
      wait(110),
      dice.pick([act({ action: "mute", target }), act(dice.action()), { op: "trip", device: target }]),
      wait(20),
      ...(dice.chance(0.5) ? [{ op: "kill adapter", device: target } as const] : []),
      restart({ change }),
      { op: "start adapter", device: target },
      wait(1200),
    ];
  };
  const next = (): Operation[] =>
    dice.weighted<Operation[]>([
      [9, () => [act(dice.action())]],
      [5, () => [wait(1, 20, 110, 110, 600, 600, 2500)]],
      [4, () => [{ op: "trip", device: dice.tripped(device()) }]],
      [2, () => [{ op: "inject", ...dice.fault() }]],
      [2, () => [clock({ action: dice.pick(["pause", "resume", "resume", "step"] as const) })]],
      [1, () => [clock({ action: "rate", rate: dice.pick(RATES) })]],
      [1, () => [clock({ action: "skip", leadS: dice.pick([0, 1, 30]) })]],
      [
        1.5,
        () => [
          clock({ action: "jump", time: isoTime(EPOCH_MS + Math.round(dice.timeS(scene) * SECOND_MS)) }),
        ],
      ],
      [3, outage],
      [0.3, () => [{ op: "network", device: device(), state: dice.pick(["closed", "silent"] as const) }]],
      [0.7, () => [{ op: "disk", state: dice.pick(["full", "broken", "sound"] as const) }]],
      [0.3, () => [{ op: "sync" }]],
      [2.2, () => [restart(), wait(0, 110, 110, 110)]],
      [0.6, detour],
      [0.6, scenarioDetour],
      [1.3, () => [load(), wait(0, 110, 110), clock({ action: "resume" }), wait(20, 300, 1200)]],
      [0.6, () => [{ op: "branch", share: dice.pick([0, 0.5, 0.9, 1]) }, wait(110)]],
    ]);

  const groups = Array.from({ length: dice.between(3, 12) }, next);
  for (const id of ids) {
    const late = dice.chance(0.15) ? dice.between(0, groups.length) : 0;
    groups.splice(late, 0, [{ op: "start adapter", device: id }, wait(20)]);
  }
  return { serving, devices, operations: groups.flat() };
}

/** The same seed always gives the same sequence. One in five is a broken scenario. */
export function drawSequence(seed: number): Sequence {
  const dice = new Dice(seed);
  return seed % 5 === 0 ? drawBrokenScenario(dice) : drawHardwareSequence(dice);
}
