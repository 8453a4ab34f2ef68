import type { Antennas } from "../../../client/adapters/earth-station/antennas.ts";
import type { Transmitter } from "../../../client/adapters/payload/transmitter.ts";
import type { DeviceClock } from "../../../client/adapters/session/adapter-clock.ts";
import type { Track } from "../../../shared/protocol/adapter.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import type { ModelRadio } from "./model-radio.ts";
import type { Process } from "./virtual-time.ts";

export interface DeviceSpec {
  readonly id: string;
  readonly latencyMs: number;
  /** In lockstep, how long it keeps time waiting: a payload after each switch, a station for each new satellite. */
  readonly settleMs: number;
  /** A station's driver without a `mute` method. */
  readonly cannotMute?: boolean;
}

/** What keeps lockstep waiting. */
export class Settling {
  untilMs = 0;

  begin(forMs: number, clock: DeviceClock) {
    if (clock.stepped) this.untilMs = performance.now() + forMs;
  }

  async done(clock: DeviceClock) {
    const leftMs = this.untilMs - performance.now();
    if (clock.stepped && leftMs > 0) await new Promise((resolve) => setTimeout(resolve, leftMs));
  }
}

export function modelPayload(spec: DeviceSpec, radio: ModelRadio, settling: Settling, owner: Process) {
  let clock: DeviceClock;
  const key = (on: boolean) => {
    settling.begin(spec.settleMs, clock);
    radio.key(on);
  };
  return {
    traits: { driver: "model", simulated: false },
    leadMs: 0,
    start(given, changed) {
      clock = given;
      radio.open(owner, changed);
    },
    on: () => key(true),
    off: () => key(false),
    status: () => radio.status(),
    settled: () => settling.done(clock).then(() => radio.settled()),
    close: async () => radio.switchOff(),
  } satisfies Transmitter;
}

/** One antenna, whose uplink is keyed while its loop is lit and has a holder. */
export function modelStation(spec: DeviceSpec, radio: ModelRadio, settling: Settling, owner: Process) {
  let clock: DeviceClock;
  let track: Track | undefined;
  let satellite: string | undefined;
  let muted = false;
  let nextEdge: TaskHandle | undefined;
  function review() {
    const nowMs = clock.now();
    const pass = track?.passes.find(({ endMs }) => endMs > nowMs);
    const holder = pass && pass.startMs <= nowMs ? pass.satellite : undefined;
    if (holder !== undefined && holder !== satellite) settling.begin(spec.settleMs, clock);
    satellite = holder;
    nextEdge?.cancel();
    nextEdge = pass && clock.at(holder === undefined ? pass.startMs : pass.endMs, review);
    radio.key(holder !== undefined && track?.lit === true && !muted);
  }
  const mute = (given: boolean) => {
    muted = given;
  };
  return {
    traits: { driver: "model", simulated: false, antennas: 1, uplink: true },
    start(given, changed) {
      clock = given;
      radio.open(owner, changed);
    },
    follow(tracks) {
      [track] = tracks;
      review();
    },
    ...(!spec.cannotMute && { mute }),
    status: () => ({
      ...radio.status(),
      antennas: track ? [{ loop: track.loop, state: track.lit ? "locked" : "no-carrier" }] : [],
    }),
    settled: () => settling.done(clock).then(() => radio.settled()),
    close: async () => radio.switchOff(),
  } satisfies Antennas;
}
