import { expect, it } from "vitest";
import type { Action } from "../../shared/protocol/actions.ts";
import type { Fault } from "../../shared/protocol/faults.ts";
import { isoTime } from "../../shared/time/units.ts";
import type { Network } from "./bench/model-device.ts";
import type { DeviceSpec } from "./bench/model-drivers.ts";
import { play } from "./play.ts";
import { millisecondsOf } from "./scenario-of.ts";
import { EPOCH_MS, STATION } from "./scenes.ts";
import type { Ending, Operation, ScenarioSpec, Sequence, Serving, Step } from "./sequence.ts";

/** In the middle of the first pass of S1, in either scene. */
const IN_PASS_S = 40_000;
/** Where that pass ends in `five`, and in `six`, whose overlap then lasts another 10 s. */
const [FIVE_EXIT_S, SIX_EXIT_S] = [60_314.863, 57_442.727];

const wait = (ms: number): Operation => ({ op: "wait", ms });
const start = (device: string): Operation => ({ op: "start adapter", device });
const kill = (device: string): Operation => ({ op: "kill adapter", device });
const trip = (device: string): Operation => ({ op: "trip", device });
const network = (device: string, state: Network): Operation => ({ op: "network", device, state });
const act = (action: string, target: string): Operation => ({
  op: "act",
  action: { action, target } as Action,
});
const linkDown = (target: string): Operation => ({
  op: "inject",
  fault: { fault: "adapter-link-down", target },
});
const restart = (after: Ending, newFolder = false): Operation => ({
  op: "restart",
  after,
  downMs: 0,
  newFolder,
});
const serveInstead = (scenario: ScenarioSpec | null): Operation => ({
  op: "restart",
  after: "kill",
  downMs: 0,
  change: { scenario },
});
const resume: Operation = { op: "clock", request: { action: "resume" } };
const jump = (timeS: number): Operation => ({
  op: "clock",
  request: { action: "jump", time: isoTime(EPOCH_MS + millisecondsOf(timeS)) },
});
const load = (durationS: number, ...steps: Step[]): Operation => ({
  op: "load",
  scenario: { scene: "five", startS: IN_PASS_S, durationS, steps },
  trainee: false,
});
const MUTE: Action = { action: "mute", target: "S1" };
const DELAYED: Fault = { fault: "commands-delayed", target: "S1", delayS: 4000, jitterS: 0 };

/** `devices` has those that are not prompt. */
function bench(
  { devices = {}, ...serving }: Partial<Serving> & { devices?: Record<string, Partial<DeviceSpec>> },
  ...operations: Operation[]
): Sequence {
  return {
    serving: { scene: "five", startS: IN_PASS_S, rate: 1, paused: false, ...serving },
    devices: ["S1", "S5", STATION].map((id) => ({ id, latencyMs: 0, settleMs: 0, ...devices[id] })),
    operations,
  };
}

const SLOW_SWITCH = { S1: { latencyMs: 5 } };
const tripUnheard = [start("S1"), wait(20), network("S1", "silent"), trip("S1"), wait(600)];

/** Each breaks a rule if one part of the product is missing. */
const SEQUENCES: Record<string, Sequence> = {
  "keeps a trip whose adapter dies before the scheduler has taken its report": bench(
    { lockstep: [STATION], devices: { [STATION]: { settleMs: 2500 } } },
    start(STATION),
    trip(STATION),
    kill(STATION),
    start(STATION),
  ),
  "takes a trip from the folder into another config, for a new adapter": bench(
    {},
    start("S1"),
    wait(20),
    trip("S1"),
    wait(20),
    kill("S1"),
    { op: "restart", after: "stop", downMs: 0, change: { scene: "six" } },
    start("S1"),
  ),
  "takes a trip from its adapter into a new folder": bench(
    {},
    start("S1"),
    wait(20),
    trip("S1"),
    wait(20),
    restart("kill", true),
  ),
  "sends no order against a mute that an adapter has only just told of": bench(
    { lockstep: ["S1"], paused: true, devices: { S1: { settleMs: 300 } } },
    start("S1"),
    start(STATION),
    act("mute", STATION),
    restart("kill", true),
    wait(110),
    act("mute", "S1"),
  ),
  "believes an adapter's mute although an earlier one ended before the restart": bench(
    {},
    start("S1"),
    act("mute", "S1"),
    wait(20),
    act("unmute", "S1"),
    wait(20),
    restart("kill"),
    wait(110),
    act("mute", "S1"),
    restart("power cut"),
  ),
  "mutes a payload that connects again under an injected fault in its link": bench(
    {},
    start("S1"),
    linkDown("S1"),
    network("S1", "closed"),
    act("mute", "S1"),
    network("S1", "whole"),
  ),
  "tells a station of its mute when it connects again under such a fault": bench(
    {},
    start(STATION),
    linkDown(STATION),
    network(STATION, "closed"),
    act("mute", STATION),
    network(STATION, "whole"),
    wait(110),
    restart("kill", true),
  ),
  "gives a model's old windows to no hardware that comes after the scenario's end": bench(
    { rate: 600, devices: SLOW_SWITCH },
    load(1, { atS: 0.5, fault: DELAYED }),
    resume,
    wait(1200),
    start("S1"),
  ),
  "gives no old windows to an adapter that was back before its link failed": bench(
    { lockstep: ["S1"], devices: { [STATION]: { settleMs: 20_000 } } },
    start("S1"),
    wait(20),
    kill("S1"),
    start(STATION),
    act("inhibit", "S1"),
    start("S1"),
    wait(110),
    linkDown("S1"),
  ),
  "switches a satellite off that is covered during its last overlap": bench(
    { scene: "six", startS: SIX_EXIT_S + 1 },
    act("cover", "S1"),
  ),
  "does not let a covered satellite stand in for the one after it": bench(
    { startS: 39_028.6 },
    act("cover", "S2"),
    act("cover", "S1"),
    wait(2500),
  ),
  "mutes hardware that another run has kept off, if an inhibit may not reach it": bench(
    {},
    start("S1"),
    wait(20),
    { op: "inject", fault: { fault: "commands-lost", target: "S1", probability: 1 } },
    act("inhibit", "S1"),
    serveInstead({ scene: "five", startS: IN_PASS_S, durationS: 10, steps: [{ atS: 0, action: MUTE }] }),
    wait(110),
    serveInstead(null),
    wait(110),
  ),
  "does not date a switch back to the takeover that it followed": bench(
    { scene: "six", startS: 201_047.545, rate: 10, devices: { S1: { latencyMs: 5 }, S5: { latencyMs: 5 } } },
    start("S5"),
    start("S1"),
    restart("kill", true),
  ),
  "waits at the end of a scenario in lockstep for a payload that has gone silent": bench(
    { lockstep: ["S1"] },
    start("S1"),
    load(1),
    resume,
    wait(300),
    network("S1", "silent"),
    kill("S1"),
    wait(1200),
  ),
  "lets no time pass in a stop that comes while a scenario waits for its hardware": bench(
    { rate: 600 },
    start(STATION),
    wait(20),
    load(7200, { atS: 0, fault: DELAYED }),
    restart("kill"),
    wait(110),
    load(1),
    resume,
    wait(1200),
    restart("kill"),
  ),
  "keeps a covered satellite off after a jump back into its last overlap": bench(
    { scene: "six", startS: SIX_EXIT_S + 1000 },
    act("cover", "S1"),
    jump(SIX_EXIT_S + 1),
  ),
  "keeps a covered satellite off in a jump back while another device has tripped": bench(
    { startS: FIVE_EXIT_S - 100, rate: 36_000, devices: { [STATION]: { latencyMs: 5 } } },
    start(STATION),
    wait(20),
    act("cover", "S1"),
    trip(STATION),
    jump(FIVE_EXIT_S - 1000),
  ),
  "shows a switch while a device that lockstep does not name is slow": bench(
    { lockstep: ["S1"], devices: { [STATION]: { settleMs: 20_000 } } },
    start(STATION),
    start("S1"),
    wait(300),
    act("mute", "S1"),
    wait(1400),
  ),
  "names a payload at a stop that last said off, and has not answered since": bench(
    { lockstep: ["S1"], devices: SLOW_SWITCH },
    start("S1"),
    network("S1", "silent"),
    wait(20),
    restart("stop"),
  ),
  "scores the time in which an adapter was away as unknown up to its return": bench(
    { scene: "six", startS: SIX_EXIT_S, rate: 600, devices: SLOW_SWITCH },
    start("S1"),
    wait(20),
    kill("S1"),
    wait(50),
    start("S1"),
  ),
  "scores the time after a jump as unknown until hardware reports": bench(
    { startS: 26_534, rate: 36_000, devices: SLOW_SWITCH },
    start("S1"),
    wait(20),
    act("cover", "S1"),
    act("release", "S1"),
    jump(FIVE_EXIT_S),
  ),
  "does not take a silent payload for off because its last report said so": bench(
    { startS: FIVE_EXIT_S + 1000, rate: 36_000 },
    start("S1"),
    wait(20),
    network("S1", "silent"),
    wait(3600),
  ),
  "does not score a switch from when its report arrives, if that is late": bench(
    {},
    ...tripUnheard,
    network("S1", "whole"),
  ),
  "doubts a step of lockstep during which a trip could not be reported": bench(
    { lockstep: ["S1"], rate: 36_000 },
    start("S1"),
    network("S1", "silent"),
    trip("S1"),
    wait(600),
    network("S1", "whole"),
  ),
  "doubts the time since the last report when a connection closes": bench(
    {},
    ...tripUnheard,
    network("S1", "closed"),
  ),
  "doubts it too when only the stop finds the silence": bench(
    {},
    ...tripUnheard,
    wait(1000),
    restart("stop"),
    network("S1", "whole"),
  ),
  "scores a switch whose report was dropped at a change of rate": bench(
    { scene: "six", startS: 201_034.545 },
    start("S1"),
    network("S1", "silent"),
    wait(600),
    network("S1", "whole"),
    { op: "clock", request: { action: "skip", leadS: 1 } },
    { op: "clock", request: { action: "rate", rate: 36_000 } },
  ),
  "keeps a trip that is reported as an injected fault breaks the link": bench(
    { lockstep: [STATION], devices: { [STATION]: { settleMs: 2500 } } },
    start(STATION),
    trip(STATION),
    linkDown(STATION),
    kill(STATION),
    start(STATION),
  ),
  "covers no satellite for a failure that only the stop has brought to light": {
    scenario: {
      scene: "routed",
      startS: FIVE_EXIT_S - 10_000,
      durationS: 20_000,
      steps: [
        { atS: 100, fault: { fault: "adapter-link-down", target: "S5" } },
        { atS: 200, fault: { fault: "satellite-failed", target: "S5" } },
      ],
    },
    breaks: [{ atS: 9000, by: "stop" }],
  },
  "scores a switch whose report was made under an anchor that was out of date": bench(
    { devices: SLOW_SWITCH },
    start("S1"),
    wait(20),
    act("mute", "all"),
    network("S1", "silent"),
    resume,
    wait(600),
    network("S1", "whole"),
  ),
};

it.each(Object.entries(SEQUENCES))("%s", async (_name, sequence) => {
  expect(await play(sequence)).toBeUndefined();
});
