import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type LockHolder, lockDevice } from "./device-lock.ts";
import { deviceName, type GuardedDevice } from "./guard-messages.ts";

/** An earlier adapter's guard lets go within a second of being asked, so this is only a backstop. */
const WAIT_FOR_GUARD_MS = 10 * SECOND_MS;
const RETRY_MS = 25;

export interface TakenDevices {
  /** Tells the guards of earlier adapters, when they next ask, that they are no longer needed. */
  takeCharge(): void;
  release(): void;
}

function refusal(holder: LockHolder | undefined): string {
  if (!holder) return "another adapter on this machine has it, and is frozen. End that one first.";
  if (holder.pid === process.pid) return "the mount has this address too. Give each daemon its own port.";
  const who = holder.adapter
    ? `another adapter has it as ${holder.adapter}`
    : "an earlier adapter's guard has it";
  return `${who} (process ${holder.pid}). Stop that one first.`;
}

async function takeDevice(
  device: GuardedDevice,
  introduce: () => LockHolder,
  log: (line: string) => void,
): Promise<() => void> {
  const deadlineMs = performance.now() + WAIT_FOR_GUARD_MS;
  for (;;) {
    const lock = await lockDevice(device.lockNames, introduce).catch((error) => {
      log(`${deviceName(device)} cannot be locked (${messageOf(error)}). Start no second adapter for it.`);
      return { release: () => {} };
    });
    if ("release" in lock) return lock.release;
    const heldByGuard = lock.holder !== undefined && lock.holder.adapter === undefined;
    if (!heldByGuard || performance.now() > deadlineMs)
      throw new InputError(`${deviceName(device)}: ${refusal(lock.holder)} Nothing was sent to the device.`);
    await sleep(RETRY_MS);
  }
}

/** Locks all of an adapter's devices, or throws an `InputError` that names who has one. */
export async function takeDevices(
  devices: readonly GuardedDevice[],
  adapter: string,
  log: (line: string) => void,
): Promise<TakenDevices> {
  const holder = { pid: process.pid, adapter, inCharge: false };
  const releases: (() => void)[] = [];
  const release = (): void => {
    for (const each of releases) each();
  };
  try {
    for (const device of devices) releases.push(await takeDevice(device, () => holder, log));
  } catch (error) {
    release();
    throw error;
  }
  return { takeCharge: () => void Object.assign(holder, { inCharge: true }), release };
}
