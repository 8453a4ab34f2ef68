import type { LiveRun } from "../../../server/runs/live/live-run.ts";
import type { Action } from "../../../shared/protocol/actions.ts";
import type { Fault } from "../../../shared/protocol/faults.ts";
import type { ModelDevice } from "../bench/model-device.ts";
import type { ModelServer } from "../bench/model-server.ts";
import { constellationOf, hasDevice, isWithin, MARGIN_MS, passOf, STATION } from "../scenes.ts";
import type { Tally } from "../tally.ts";
import {
  CLOCK_ERROR_MS,
  LATE_REPORT_MS,
  NOTICING_SILENCE_MS,
  PACER_MS,
  SLOW_ANSWERS_MS,
  WAITED_OUT_MS,
} from "./allowances.ts";
import { untruthOnBoard } from "./check-board.ts";
import { checkBuiltIns, checkOn, mustBeOn } from "./check-output.ts";
import { checkScore } from "./check-score.ts";
import { HoldLedger } from "./hold-ledger.ts";
import { OutputHistory } from "./output-history.ts";
import { TripEnds } from "./trip-ends.ts";
import { Violation } from "./violation.ts";
import { WatchedRun } from "./watched-run.ts";

/** Is told what happens in a sequence, and throws a `Violation` as soon as the product breaks a rule. */
export class Oracle {
  readonly ledger = new HoldLedger();
  readonly #devices: readonly ModelDevice[];
  readonly #tripEnds: readonly TripEnds[];
  readonly #tally: Tally;
  readonly #runs = new Map<string, WatchedRun>();
  #live: WatchedRun | undefined;

  constructor(devices: readonly ModelDevice[], tally: Tally) {
    this.#devices = devices;
    this.#tripEnds = devices.map((device) => new TripEnds(device, this.ledger));
    this.#tally = tally;
    for (const device of devices) {
      device.orders.onWelcome = () => {
        this.ledger.welcomed(device.id);
        this.#live?.noteOutputs();
        return this.#live?.scene;
      };
      device.radio.onSwitch = (on) => this.#switching(device, on);
    }
  }

  watch(server: ModelServer) {
    server.feed.resets$.subscribe(() => {
      this.runLeft();
      if (server.run) this.#runStarted(server.run, server);
    });
    server.onBuiltInSwitch = () => this.#live?.noteOutputs();
  }

  runLeft() {
    this.#live = undefined;
  }

  /** The journal no longer has all that happened in the runs so far. */
  forgetHistories() {
    for (const run of this.#runs.values()) run.history = new OutputHistory();
  }

  /** An action that the server has not refused. Returns the holds that it has begun. */
  acted(action: Action, byScenario = false) {
    const [live, before] = [this.#live, new Set(this.ledger.holds)];
    if (/cover|handover/.test(action.action)) this.ledger.stretched = true;
    if (!("target" in action) || !live) return [];
    const { scene, impaired } = live;
    const { target } = action;
    const all = [...constellationOf(scene).satellites, ...scene.stations.map(({ name }) => name)];
    // An unmute does not end a trip that is too new to be on the board.
    const justTripped = this.ledger.holds
      .filter(
        ({ cause, bindsFromMs = 0 }) =>
          cause === "trip" && performance.now() < bindsFromMs + this.#answeringMs(),
      )
      .map(({ device }) => device);
    const reachable = (id: string) =>
      this.#find(id)?.connected === true && !impaired.has(id) && !justTripped.includes(id);
    this.ledger.acted(action, target === "all" ? all : [target], byScenario, reachable);
    return this.ledger.holds.filter((hold) => !before.has(hold));
  }

  injected(fault: Fault) {
    this.#live?.injected(fault);
  }

  tripped({ id, orders: { scene, timeMs } }: ModelDevice) {
    const pass = scene && passOf(scene, id, timeMs);
    this.ledger.add(id, "trip", pass?.entryMs);
    // In an overlap, the station's next pass may be taken to have begun already.
    if (id === STATION && pass && !isWithin(pass, timeMs, -MARGIN_MS)) this.ledger.doubted.add(id);
  }

  /** To be called whenever all that is due at an instant has been done. */
  check() {
    const [live, ledger] = [this.#live, this.ledger];
    live?.followJump();
    this.#endTrips();
    for (const device of this.#devices) {
      if (device.connected && live) ledger.connected(device.id, live.impaired.has(device.id));
      if (!device.running) continue;
      if (device.radio.on) checkOn(device, device.radio.latencyMs, ledger, live);
      for (const { cause, bindsFromMs } of ledger.of(device.id))
        if (bindsFromMs !== undefined) this.#tally.count(`checked: off for ${cause}`);
    }
    if (!live) return;
    checkBuiltIns(ledger, live);
    const informed = !this.#hasUnnoticedSilence();
    const allowedMs = this.#answeringMs();
    live.hadFaultOnHardware ||= informed && live.hasFaultOnHardware();
    const untruth = informed && untruthOnBoard(live, this.#devices, ledger);
    live.deadlines.check("board", "state better than the truth", untruth, allowedMs);
    for (const device of this.#devices) {
      const wanted = informed && mustBeOn(device, this.#devices, ledger, live);
      if (wanted) this.#tally.count(`checked: ${device.id === STATION ? "uplink" : "payload"} on`);
      const wrong = wanted && !device.radio.on && `${device.id} is off`;
      live.deadlines.check(device.id, "off with nothing to hold it", wrong, allowedMs);
    }
  }

  /** To be called before a run is stopped, killed or replaced. */
  checkScore(isKilled = false) {
    const live = this.#live;
    if (!live) return;
    if (this.#hasUnnoticedSilence() && !live.run.score.finished) {
      // A server that is killed now never finds out, and the score that goes on rests on the last report.
      if (isKilled) live.history.slackMs += NOTICING_SILENCE_MS * live.run.simulation.clock.rate;
      return;
    }
    checkScore(live, this.ledger.stretched);
    this.#tally.count(`checked: score${live.hadFaultOnHardware ? " with a fault on hardware" : ""}`);
  }

  /** `named` are those that the server could not confirm to be off, and `reached` those that it could reach. */
  checkStop({ feed }: ModelServer, named: readonly string[], reached: readonly string[]) {
    for (const { id, connected } of this.#devices.filter(({ radio }) => radio.on)) {
      if (reached.includes(id) && connected)
        throw new Violation("on after a stop", `${id} is connected, and on`);
      if (!this.ledger.claimed.has(id) || !hasDevice(feed.scene, id)) continue;
      if (!named.includes(id)) throw new Violation("not named at a stop", `${id} is on`);
      this.#tally.count("checked: on, and named at a stop");
    }
  }

  #find(id: string) {
    return this.#devices.find((device) => device.id === id);
  }

  #runStarted(run: LiveRun, server: ModelServer) {
    const { id, scenario, branchedFrom } = run.journal.record;
    const earlier = this.#runs.get(id) ?? this.#runs.get(branchedFrom?.run ?? "");
    const live = new WatchedRun(run, server, this.#devices, earlier);
    this.#runs.set(id, live);
    this.#live = live;
    this.ledger.runStarted(id, scenario !== null, live.scene, (device) => live.overrideOf(device));
    // Only the instant of each step is the server's word.
    run.simulation.log.notes$.subscribe((note) => {
      const step = note.type === "step" ? scenario?.steps[note.index] : undefined;
      if (!step || note.type !== "step" || this.#live !== live) return;
      live.stepsTaken = note.index + 1;
      if ("fault" in step) live.injected(step.fault);
      else this.acted(step.action, true);
    });
    run.finished$.subscribe(() => {
      for (const device of this.#devices) this.ledger.add(device.id, "scenario's end");
    });
  }

  #switching(device: ModelDevice, on: boolean) {
    const { id, running, radio, orders } = device;
    const live = this.#live;
    this.#endTrips();
    if (running) checkOn(device, on ? -1 : radio.latencyMs + 1, this.ledger, live);
    if (id === STATION || !live) return;
    live.noteSwitch(id, on);
    if (device.wasSilent) live.history.slackMs += CLOCK_ERROR_MS * orders.rate;
    // The run still waits at the device's time, and a skip that the device has not heard of has moved only the clock.
    if (orders.timeMs >= live.schedulerMs) live.history.slackMs += Math.max(0, live.timeMs - orders.timeMs);
    device.onceHeard(() => {
      live.history.slackMs += LATE_REPORT_MS * live.run.simulation.clock.rate;
    });
  }

  #endTrips() {
    for (const ends of this.#tripEnds)
      if (ends.follow(this.#live)) this.#tally.count("trip: ended by a pass");
  }

  /** How long an order, the switch and its report may take, for one device after another. */
  #answeringMs() {
    const isSlow = this.#devices.some(({ settling }) => settling.untilMs >= performance.now());
    const switchingMs = this.#devices.reduce((sumMs, { radio }) => sumMs + radio.latencyMs, 0);
    const waitingMs = this.#devices.some(({ wasSilent }) => wasSilent) ? WAITED_OUT_MS : 0;
    return PACER_MS + 3 * switchingMs + waitingMs + (isSlow ? SLOW_ANSWERS_MS : 0);
  }

  #hasUnnoticedSilence() {
    return this.#devices.some(
      ({ silent, heardMs }) => silent && performance.now() - heardMs < NOTICING_SILENCE_MS,
    );
  }
}
