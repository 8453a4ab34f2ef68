import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import { simulatedController } from "../../../client/adapters/simulated.ts";
import type { NewRun } from "../../../server/runs/journal/journal.ts";
import { HoldStore } from "../../../server/runs/live/hold-store.ts";
import { LiveRun } from "../../../server/runs/live/live-run.ts";
import { Feed } from "../../../server/runs/publishing/feed.ts";
import { Replay } from "../../../server/runs/replay.ts";
import { RunHost } from "../../../server/runs/run-host.ts";
import type { Simulation } from "../../../server/simulation/simulation.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { ModelFolder } from "./model-folder.ts";
import type { Process, VirtualTime } from "./virtual-time.ts";

/** Longer than any of the server's own time-outs. */
const LONGEST_REQUEST_MS = 30_000;

export interface ServeOptions {
  readonly rate: number;
  readonly paused: boolean;
  readonly lockstep?: readonly string[];
  readonly startGiven?: boolean;
}

/** One process of `loopkeeper serve`: the product's `RunHost`, with its built-in adapters on in-memory links. */
export class ModelServer {
  readonly process: Process = { alive: true, turnMs: 0 };
  readonly feed = new Feed();
  /** The present run's simulated payloads, until an outside adapter takes one over. */
  readonly builtIns = new Map<string, { on: boolean }>();
  onBuiltInSwitch = () => {};
  host!: RunHost;
  readonly #time: VirtualTime;
  #open = false;

  constructor(time: VirtualTime) {
    this.#time = time;
  }

  get run() {
    const run = this.process.alive ? this.host?.current : undefined;
    return run instanceof LiveRun ? run : undefined;
  }

  /** The simulation that a new connection from an adapter would reach. */
  get listening() {
    return this.#open ? this.run?.simulation : undefined;
  }

  /** True if it goes on with an earlier run. */
  async serve(folder: ModelFolder, wanted: NewRun, { rate, paused, lockstep, startGiven }: ServeOptions) {
    const { resumed } = await this.request(() => {
      const journal = folder.openJournal();
      this.host = new RunHost(journal, this.feed, {
        rate,
        scene: wanted.scene,
        lockstep: lockstep && { devices: lockstep, timeoutS: 30 },
        holds: new HoldStore(journal, folder.openRecord(), []),
        connectBuiltIns: async (simulation) => this.#attachBuiltIns(simulation),
      });
      return this.host.serve(wanted, { paused, locked: false, startGiven });
    });
    this.#open = true;
    return resumed;
  }

  /** Does `work` inside the server, and lets time pass until it has ended. */
  async request<Result>(work: () => Promise<Result>) {
    let ended = false;
    const result = new Promise<Result>((resolve) => {
      this.#time.after(0, this.process, () => resolve((async () => work())()));
    });
    const end = () => {
      ended = true;
    };
    result.then(end, end);
    await this.#time.pass(LONGEST_REQUEST_MS, () => ended);
    if (!ended) throw new Error("The server never answered a request.");
    return result;
  }

  /** Opens a replay of the present run, and branches from the instant `pick` gives between its start and its end. */
  branch(pick: (startMs: number, endMs: number) => number) {
    return this.request(async () => {
      await this.host.openReplay();
      const replay = this.host.current;
      if (!(replay instanceof Replay)) throw new Error("No replay was opened.");
      // The start and the end of a run with jumps need not lie in the same stretch of it.
      const startMs = Date.parse(replay.journal.clockEvents().findLast(isStartOfSpan)?.time ?? "");
      replay.clock({ action: "jump", time: isoTime(pick(startMs, Math.floor(replay.journal.timeMs))) });
      return this.host.branch(replay);
    });
  }

  #attachBuiltIns(simulation: Simulation) {
    this.builtIns.clear();
    for (const { kind, id } of simulation.hub.links.filter(({ claimed }) => !claimed)) {
      const controller = simulatedController(kind, simulation.constellation);
      const output = { on: false };
      const session = new AdapterSession(id, controller, (message) => {
        if (message.type !== "telemetry" || message.transmitting === output.on) return;
        output.on = message.transmitting === true;
        if (this.builtIns.get(id) === output) this.onBuiltInSwitch();
      });
      const connection = simulation.accept({
        builtIn: true,
        send: (message) => session.receive(message),
        close: () => {
          session.closed();
          if (this.builtIns.get(id) === output) this.builtIns.delete(id);
        },
      });
      if (kind === "payload") this.builtIns.set(id, output);
      session.opened((message) => connection.receive(message));
    }
    return async () => {};
  }
}

function isStartOfSpan({ from, time }: { from?: string | undefined; time: string }, index: number) {
  return index === 0 || (from !== undefined && from !== time);
}
