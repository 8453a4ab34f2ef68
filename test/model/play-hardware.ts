import type { LiveRun } from "../../server/runs/live/live-run.ts";
import { InputError } from "../../shared/errors/input-error.ts";
import type { Action } from "../../shared/protocol/actions.ts";
import { ModelDevice } from "./bench/model-device.ts";
import { ModelFolder } from "./bench/model-folder.ts";
import { ModelServer } from "./bench/model-server.ts";
import type { VirtualTime } from "./bench/virtual-time.ts";
import type { Hold } from "./oracle/hold-ledger.ts";
import { Oracle } from "./oracle/oracle.ts";
import { Violation } from "./oracle/violation.ts";
import { millisecondsOf, scenarioOf } from "./scenario-of.ts";
import { EPOCH_MS, hasDevice, SCENES } from "./scenes.ts";
import type { HardwareSequence, Operation, Serving } from "./sequence.ts";
import type { Tally } from "./tally.ts";

/** Long enough for an adapter that is trying to connect. */
const CONNECTING_MS = 110;

class HardwareBench {
  readonly #time: VirtualTime;
  readonly #devices: readonly ModelDevice[];
  readonly #oracle: Oracle;
  readonly #tally: Tally;
  #folder = new ModelFolder();
  #serving: Serving;
  #server: ModelServer | undefined;
  #journalIsBehind = false;
  /** An error in a request that nobody waits for. */
  #failure: unknown;

  constructor({ serving, devices }: HardwareSequence, time: VirtualTime, tally: Tally) {
    this.#time = time;
    this.#tally = tally;
    this.#serving = serving;
    this.#devices = devices.map((spec) => new ModelDevice(spec, time, () => this.#server));
    this.#oracle = new Oracle(this.#devices, tally);
    time.onIdle = () => {
      if (this.#failure) throw this.#failure;
      this.#oracle.check();
    };
  }

  async play(operations: readonly Operation[]) {
    await this.#serve(false);
    for (const operation of operations) {
      this.#tally.count("steps");
      if (this.#server?.run?.simulation.hub.inLockstep) this.#tally.count("steps in lockstep");
      if (this.#server?.run?.simulation.clock.paused) this.#tally.count("steps while paused");
      await this.#perform(operation);
      await this.#time.settle();
    }
    await this.#time.pass(CONNECTING_MS);
    await this.#stop();
  }

  async #perform(operation: Operation) {
    const { ledger } = this.#oracle;
    const device =
      "device" in operation ? this.#devices.find(({ id }) => id === operation.device) : undefined;
    switch (operation.op) {
      case "wait":
        return this.#time.pass(operation.ms);
      case "act":
        return this.#act(operation.action);
      case "inject": {
        const { fault, forS } = operation;
        const forMs = forS === undefined ? undefined : millisecondsOf(forS);
        return this.#ask(`inject ${fault.fault}`, (run) =>
          run.perform(({ faults }) => {
            faults.inject(fault, "instructor", forMs);
            this.#oracle.injected(fault);
          }),
        );
      }
      case "clock":
        if (operation.request.action === "resume") ledger.end(({ cause }) => cause === "scenario's end");
        return this.#ask(`clock ${operation.request.action}`, (run) => run.clock(operation.request));
      case "trip":
        if (!device?.radio.trip()) return this.#tally.count("trip: it was off");
        this.#tally.count("trip: done");
        return this.#oracle.tripped(device);
      case "start adapter":
        return device?.startAdapter();
      case "kill adapter":
        this.#countOutage(operation.op, device);
        device?.killAdapter();
        return ledger.adapterDied(operation.device);
      case "network":
        if (operation.state !== "whole") this.#countOutage(`network ${operation.state}`, device);
        return device?.setNetwork(operation.state);
      case "disk":
        this.#folder.disk = operation.state;
        this.#journalIsBehind ||= operation.state !== "sound";
        return ledger.setDisk(operation.state);
      case "sync":
        return this.#folder.sync();
      case "restart":
        return this.#restart(operation);
      case "load":
        return this.#replace("load", (server) =>
          server.request(() => server.host.loadScenario(scenarioOf(operation.scenario), operation.trainee)),
        );
      case "branch":
        return this.#branch(operation.share);
    }
  }

  #countOutage(what: string, device: ModelDevice | undefined) {
    this.#tally.count(`${what}: while ${device?.radio.on ? "on" : "off"}`);
  }

  /** Makes a request, and goes on without waiting for its answer. */
  #ask(what: string, request: (run: LiveRun) => Promise<unknown>) {
    const server = this.#server;
    if (!server) return;
    this.#time.after(0, server.process, () => {
      if (!server.run) return;
      request(server.run).then(
        () => this.#tally.count(`${what}: done`),
        (error) => {
          if (error instanceof InputError) this.#tally.count(`${what}: refused`);
          else this.#failure ??= error;
        },
      );
    });
  }

  #act(action: Action) {
    this.#ask(`act ${action.action}`, async (run) => {
      let begun: readonly Hold[] = [];
      // The oracle must know that it was not refused before any order goes out, and the answer comes later.
      const accepted = run.simulation.log.events$.subscribe((event) => {
        if (event.type === "action" && event.request === action && !event.refused)
          begun = this.#oracle.acted(action);
      });
      try {
        const { stored } = await run.act(action, "operator");
        if (stored !== false) this.#oracle.ledger.promisedStored(begun);
        else this.#tally.count("act: said not to be stored");
      } catch (error) {
        const exists = action.action === "mute" && hasDevice(run.simulation.scene, action.target);
        throw exists ? new Violation("mute refused", `${error}`) : error;
      } finally {
        accepted.unsubscribe();
      }
    });
  }

  async #serve(startGiven: boolean) {
    const { scene: name, startS, lockstep, scenario: spec, ...options } = this.#serving;
    const scenario = spec ? scenarioOf(spec) : null;
    const scene = scenario?.scene ?? SCENES[name];
    const server = new ModelServer(this.#time);
    const wanted = {
      scene,
      scenario,
      trainee: false,
      seed: 1,
      startMs: scenario?.startMs ?? EPOCH_MS + millisecondsOf(startS),
    };
    this.#server = server;
    this.#oracle.watch(server);
    const devices = lockstep?.filter((id) => hasDevice(scene, id));
    const resumed = await server.serve(this.#folder, wanted, { ...options, lockstep: devices, startGiven });
    this.#folder.sync();
    return resumed;
  }

  async #stop() {
    const server = this.#server;
    if (!server) return;
    this.#oracle.checkScore();
    this.#oracle.runLeft();
    const reached = this.#devices.filter(({ connected }) => connected).map(({ id }) => id);
    await server.request(async () => {
      const { unconfirmed } = await server.host.stop();
      this.#oracle.checkStop(server, unconfirmed, reached);
    });
  }

  async #restart({ after, downMs, change, newFolder = false }: Extract<Operation, { op: "restart" }>) {
    const { ledger } = this.#oracle;
    if (after === "stop") await this.#stop();
    else this.#oracle.checkScore(true);
    this.#oracle.runLeft();
    if (this.#server) this.#server.process.alive = false;
    this.#server = undefined;
    if (after === "power cut") this.#folder.cutPower();
    else for (const device of this.#devices) device.connectionReset();
    const journalIsBehind = this.#journalIsBehind || after === "power cut";
    ledger.serverGone(journalIsBehind, newFolder);
    if (journalIsBehind) this.#oracle.forgetHistories();
    await this.#time.pass(downMs);

    // A server refuses to start on a disk that it cannot write.
    this.#folder.disk = "sound";
    this.#journalIsBehind = false;
    ledger.setDisk("sound");
    if (newFolder) this.#folder = new ModelFolder();
    for (const device of this.#devices) device.connectionReset();
    this.#serving = { ...this.#serving, ...change };
    const resumed = await this.#serve(change?.startS !== undefined);
    this.#tally.count(
      `restart after a ${after}: ${newFolder ? "new folder" : resumed ? "goes on" : "new config"}`,
    );
  }

  /** A request that replaces the run. One that is refused leaves it as it is. */
  async #replace(what: string, request: (server: ModelServer) => Promise<unknown>) {
    const server = this.#server;
    if (!server || this.#folder.disk !== "sound") return;
    this.#oracle.checkScore();
    try {
      await request(server);
      this.#tally.count(`${what}: done`);
    } catch (error) {
      if (!(error instanceof InputError) || !server.run) throw error;
      this.#tally.count(`${what}: refused`);
    }
  }

  /** No replay can be opened while an outside adapter is attached. */
  async #branch(share: number) {
    if (this.#journalIsBehind) return;
    const networks = this.#devices.map(({ network }) => network);
    for (const device of this.#devices) device.setNetwork("closed");
    await this.#time.settle();
    await this.#replace("branch", (server) =>
      server.branch((startMs, endMs) => Math.round(startMs + share * (endMs - startMs))),
    );
    for (const [index, device] of this.#devices.entries()) device.setNetwork(networks[index] ?? "whole");
  }
}

/** Throws a `Violation` if the product breaks a rule. */
export function playHardware(sequence: HardwareSequence, time: VirtualTime, tally: Tally) {
  return new HardwareBench(sequence, time, tally).play(sequence.operations);
}
