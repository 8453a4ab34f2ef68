import { type ChildProcess, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { FROZEN_MS, type FreezeDetector } from "../session/freeze-detector.ts";
import { type GuardSetup, HEARTBEAT, HEARTBEAT_MS, SETUP_VARIABLE } from "./guard-messages.ts";

const MAIN = fileURLToPath(new URL("guard-main.js", import.meta.url));
const STDERR = 2;
const START_TIMEOUT_MS = 10 * SECOND_MS;
const MOST_FAILED_STARTS = 3;

function spawnGuard(setup: GuardSetup): ChildProcess {
  // These would load into the guard what was meant for the adapter, such as a debugger.
  const { NODE_OPTIONS, NODE_EXTRA_CA_CERTS, ...env } = process.env;
  // Detached, it is spared by a kill of the adapter's process group and by a closed terminal.
  return spawn(process.execPath, ["--max-semi-space-size=1", MAIN], {
    env: { ...env, [SETUP_VARIABLE]: JSON.stringify(setup) },
    detached: true,
    windowsHide: true,
    stdio: ["ignore", "ignore", "ignore", "ipc", STDERR],
  });
}

/** The adapter's side of its guard: starts it, sends it heartbeats, and replaces it if it dies or freezes. */
export class GuardProcess {
  /** Resolves when the first guard is watching. */
  readonly ready: Promise<void>;
  /** Resolves with the cause if no guard can be started, at first or later. */
  readonly failed: Promise<string>;
  readonly #setup: GuardSetup;
  readonly #log: (line: string) => void;
  readonly #beatTimer: NodeJS.Timeout;
  #resolveReady: () => void = () => {};
  #resolveFailed: (cause: string) => void = () => {};
  #child: ChildProcess | undefined;
  #answered = false;
  #silentBeats = 0;
  #failedStarts = 0;

  constructor(setup: GuardSetup, freezes: FreezeDetector, log: (line: string) => void) {
    this.#setup = setup;
    this.#log = log;
    this.ready = new Promise((resolve) => {
      this.#resolveReady = resolve;
    });
    this.failed = new Promise((resolve) => {
      this.#resolveFailed = resolve;
    });
    this.#beatTimer = setInterval(() => {
      freezes.beat();
      this.#beat();
    }, HEARTBEAT_MS);
    freezes.beat();
    this.#start();
  }

  /** For when the devices are confirmed safe: ends the guard, and waits until it has gone. */
  async dismiss(): Promise<void> {
    const child = this.#letGo();
    if (child?.kill("SIGKILL")) await new Promise((resolve) => child.once("exit", resolve));
  }

  /** For when they are not: the guard goes on as if the adapter had died. */
  leave(): void {
    const child = this.#letGo();
    if (child?.connected) child.disconnect();
    child?.unref();
  }

  #letGo(): ChildProcess | undefined {
    const child = this.#child;
    clearInterval(this.#beatTimer);
    this.#child = undefined;
    return child;
  }

  #start(): void {
    this.#answered = false;
    this.#silentBeats = 0;
    try {
      const child = spawnGuard(this.#setup);
      const replace = (cause: string): void => void (this.#child === child && this.#replace(cause));
      this.#child = child;
      child.on("error", ({ message }) => replace(`could not be run (${message})`));
      child.on("exit", (code, signal) => replace(`ended with ${signal ?? `exit code ${code}`}`));
      child.on("message", () => this.#child === child && this.#heard(child));
    } catch (error) {
      this.#replace(`could not be run (${messageOf(error)})`);
    }
  }

  #heard({ pid }: ChildProcess): void {
    if (!this.#answered) this.#log(`Guarded by process ${pid}.`);
    this.#answered = true;
    this.#silentBeats = 0;
    this.#failedStarts = 0;
    this.#resolveReady();
  }

  #beat(): void {
    // Counted in beats rather than timed, so that a stall of this process is not blamed on the guard.
    const limitMs = this.#answered ? FROZEN_MS : START_TIMEOUT_MS;
    if (++this.#silentBeats * HEARTBEAT_MS > limitMs) this.#replace("does not answer");
    // A failure to send shows as the guard's exit or silence.
    else if (this.#child?.connected) this.#child.send(HEARTBEAT, () => {});
  }

  #replace(cause: string): void {
    const child = this.#child;
    this.#child = undefined;
    child?.kill("SIGKILL");
    if (!this.#answered && ++this.#failedStarts >= MOST_FAILED_STARTS) {
      this.#letGo();
      this.#resolveFailed(`${MAIN} ${cause}`);
      return;
    }
    this.#log(`The guard ${cause}. Starting another.`);
    this.#start();
  }
}
