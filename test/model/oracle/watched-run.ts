import type { LiveRun } from "../../../server/runs/live/live-run.ts";
import { deviceEffectOf, type Fault } from "../../../shared/protocol/faults.ts";
import { isCovered } from "../../../shared/protocol/rules.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { ModelDevice } from "../bench/model-device.ts";
import type { ModelServer } from "../bench/model-server.ts";
import { constellationOf } from "../scenes.ts";
import { Deadlines } from "./deadlines.ts";
import { OutputHistory } from "./output-history.ts";

/** What is really so in one run, from one of its starts. It is given the facts of the run that it goes on from. */
export class WatchedRun {
  readonly run: LiveRun;
  readonly server: ModelServer;
  readonly deadlines = new Deadlines();
  /** The devices whose link has had an injected fault in this run. */
  readonly impaired: Set<string>;
  /** Those that have had any other. */
  readonly faulty: Set<string>;
  history: OutputHistory;
  stepsTaken = 0;
  hadFaultOnHardware = false;
  readonly #devices: readonly ModelDevice[];
  readonly #linkDowns: { device: string; atMs: number }[];
  #era: string;

  constructor(run: LiveRun, server: ModelServer, devices: readonly ModelDevice[], earlier?: WatchedRun) {
    const scoreGoesOn = run.scenario || earlier?.run.journal.record.id === run.journal.record.id;
    this.run = run;
    this.server = server;
    this.impaired = new Set(earlier?.impaired);
    this.faulty = new Set(earlier?.faulty);
    this.history = (scoreGoesOn && earlier?.history.copy()) || new OutputHistory();
    this.#devices = devices;
    this.#linkDowns = earlier ? [...earlier.#linkDowns] : [];
    this.#era = this.era;
    this.noteOutputs();
  }

  get scene() {
    return this.run.simulation.scene;
  }

  get era() {
    return this.run.simulation.clock.anchor.era;
  }

  get schedulerMs() {
    return this.run.simulation.scheduler.nowMs;
  }

  /** The run's time for real hardware, which the scheduler may trail. */
  get timeMs() {
    const { hub, clock } = this.run.simulation;
    return hub.inLockstep ? this.schedulerMs : clock.now();
  }

  /** The override by which the run keeps a device off, if only an operator can take it back. */
  overrideOf(device: string) {
    const { scenario, trainee } = this.run.journal.record;
    const { rules } = this.run.simulation.operator;
    if (scenario && !trainee) return undefined;
    if (rules.inhibited.includes(device)) return "inhibit";
    if (isCovered(rules, device)) return "cover";
    return rules.out.includes(device) ? "take-out" : undefined;
  }

  injected(fault: Fault) {
    (deviceEffectOf(fault) ? this.faulty : this.impaired).add(fault.target);
    if (fault.fault === "adapter-link-down")
      this.#linkDowns.push({ device: fault.target, atMs: this.schedulerMs });
  }

  /** An injected fault has broken the device's link too lately for the server to have noticed. */
  hidesLinkDown(id: string) {
    const sinceMs = this.schedulerMs - this.scene.switching.timeoutS * SECOND_MS;
    return this.#linkDowns.some(
      ({ device, atMs }) => device === id && sinceMs <= atMs && atMs <= this.schedulerMs,
    );
  }

  /** A score begins anew at a jump. */
  followJump() {
    if (this.#era === this.era) return;
    this.#era = this.era;
    this.history = new OutputHistory();
    this.noteOutputs();
  }

  /** Notes the built-in payloads as of the scheduler's time, and the real ones as of the clock's. */
  noteOutputs() {
    this.followJump();
    for (const id of constellationOf(this.scene).satellites) {
      const builtIn = this.server.builtIns.get(id);
      if (builtIn) this.history.note(id, this.schedulerMs, builtIn.on);
      else this.history.note(id, this.timeMs, this.#find(id)?.radio.on ?? false);
    }
  }

  noteSwitch(satellite: string, on: boolean) {
    this.followJump();
    if (!this.server.builtIns.has(satellite)) this.history.note(satellite, this.timeMs, on);
  }

  /** Whether one of the scenario's faults in a device is active while real hardware has that device. */
  hasFaultOnHardware() {
    const { scenario, stats, simulation } = this.run;
    if (!scenario || simulation.hub.busy) return false;
    return scenario.steps.slice(0, this.stepsTaken).some((step) => {
      if (!("fault" in step) || !deviceEffectOf(step.fault)) return false;
      const endMs = Math.min(step.atMs + (step.forMs ?? Infinity), stats.endMs);
      return this.timeMs < endMs && this.#find(step.fault.target)?.connected;
    });
  }

  #find(id: string) {
    return this.#devices.find((device) => device.id === id);
  }
}
