import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { FROZEN_MS } from "../session/freeze-detector.ts";
import { lockDevice } from "./device-lock.ts";
import { GuardLog } from "./guard-log.ts";
import { deviceName, type GuardedDevice, type GuardSetup, HEARTBEAT_MS } from "./guard-messages.ts";
import { type SafeState, safeStateOf } from "./safe-state.ts";

/** Longer than the adapter's own limit, so that it knows of every freeze in which the guard has acted. */
const SILENCE_MS = FROZEN_MS + HEARTBEAT_MS;
/** How long a device has to confirm, before the frozen adapter is killed to free its connection. */
const KILL_AFTER_MS = SECOND_MS;
/** How long a try may go on once a new adapter has asked for the device. */
const YIELD_AFTER_MS = SECOND_MS;
/** Long enough for a daemon's restart, and within the 90 s that systemd gives a service to stop. */
const GIVE_UP_MS = 60 * SECOND_MS;
const RETRY_MS = 200;

type Device = GuardedDevice & { readonly safeState: SafeState };

/** Watches an adapter from another process, and makes its devices safe when it dies or freezes. */
export class Guard {
  readonly #adapterPid: number;
  readonly #devices: readonly Device[];
  readonly #log = new GuardLog();
  #silence: NodeJS.Timeout | undefined;
  /** Aborted when the adapter is heard again, or is gone. */
  #sinceLastBeat = new AbortController();

  constructor({ adapterPid, kind, devices, values }: GuardSetup) {
    this.#adapterPid = adapterPid;
    this.#devices = devices.map((device) => ({ ...device, safeState: safeStateOf(device, kind, values) }));
  }

  heartbeat(): void {
    this.#stopWatching();
    this.#sinceLastBeat = new AbortController();
    const { signal } = this.#sinceLastBeat;
    this.#silence = afterSilence(SILENCE_MS, signal, () => this.#adapterFrozen(signal));
  }

  async adapterGone(): Promise<void> {
    this.#stopWatching();
    const deadline = AbortSignal.timeout(GIVE_UP_MS);
    const firstTries = this.#devices.map(async (device) => {
      const cause = await this.#tryWithLock(device, deadline);
      if (cause === undefined) return;
      this.#log.say(
        `${deviceName(device)} is not confirmed ${device.safeState.name}: ${cause}. Check the hardware. ` +
          `Process ${process.pid} goes on trying for ${GIVE_UP_MS / SECOND_MS} s.`,
      );
      void keepTrying(() => this.#tryWithLock(device, deadline), deadline);
    });
    await Promise.all(firstTries);
    this.#log.close();
  }

  #stopWatching(): void {
    clearTimeout(this.#silence);
    this.#sinceLastBeat.abort();
  }

  /** The frozen adapter still holds the locks, so no other can be using its devices. */
  async #adapterFrozen(signal: AbortSignal): Promise<void> {
    const kill = afterSilence(KILL_AFTER_MS, signal, () => this.#killAdapter());
    const tryOnce = (device: Device): Promise<string | undefined> => this.#try(device, "is frozen", signal);
    await Promise.all(
      this.#devices.map(
        async (device) => (await tryOnce(device)) && keepTrying(() => tryOnce(device), signal),
      ),
    );
    clearTimeout(kill);
  }

  #killAdapter(): void {
    this.#log.say("the adapter is frozen, and may hold the device's only connection, so it is killed.");
    try {
      process.kill(this.#adapterPid, "SIGKILL");
    } catch (error) {
      this.#log.say(`the adapter could not be killed: ${messageOf(error)}.`);
    }
  }

  /** Gives the cause of a failure. */
  async #try(device: Device, adapterState: string, signal: AbortSignal): Promise<string | undefined> {
    try {
      await device.safeState.reach(signal);
    } catch (error) {
      return messageOf(error);
    }
    const { name, doubt } = device.safeState;
    this.#log.say(`the adapter ${adapterState}, and ${deviceName(device)} is now ${name}${doubt}.`);
    return undefined;
  }

  /** The lock keeps this from switching off what a new adapter has keyed. It is free between tries. */
  async #tryWithLock(device: Device, deadline: AbortSignal): Promise<string | undefined> {
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const lock = await lockDevice(device.lockNames, () => {
      setTimeout(abort, YIELD_AFTER_MS).unref();
      return { pid: process.pid };
    }).catch(() => ({ release: () => {} }));
    if ("holder" in lock) return lock.holder?.inCharge ? undefined : "another process has it";
    deadline.addEventListener("abort", abort);
    try {
      return await this.#try(device, "has ended", attempt.signal);
    } finally {
      deadline.removeEventListener("abort", abort);
      lock.release();
    }
  }
}

/** If this process was the one that stalled, a heartbeat is waiting to be read in the same turn of the loop. */
function afterSilence(ms: number, heard: AbortSignal, act: () => void): NodeJS.Timeout {
  return setTimeout(() => setImmediate(() => heard.aborted || act()), ms);
}

async function keepTrying(tryAgain: () => Promise<string | undefined>, until: AbortSignal): Promise<void> {
  do await sleep(RETRY_MS);
  while (!until.aborted && (await tryAgain()) !== undefined);
}
