import type { DeviceSocket } from "./device-socket.ts";
import type { Band } from "./tuning.ts";

export interface Setting {
  /** Its name among the adapter's readings, with the unit. */
  readonly name: string;
  /** A reading this near to what was set agrees with it, and a smaller change is not sent. */
  readonly tolerance: number;
  /** A value this near to the one wanted is good enough to come on with; the rest is trimmed afterwards. */
  readonly nearEnough: number;
  /** When it can be set and read without harm, if not at all times. */
  readonly reachable?: "unkeyed" | "just-before-keying";
  /** What to add when a reading is not the value that was set. */
  readonly advice?: string;
  write(socket: DeviceSocket, value: number): Promise<void>;
  /** Undefined if the device has no way to tell. */
  read(socket: DeviceSocket): Promise<number | undefined>;
}

/** The commands of one kind of radio or signal generator. */
export interface RadioProtocol {
  readonly driver: string;
  /** These two are known after `prepare`. Without `evidence`, the output is measured. */
  readonly settings: readonly Setting[];
  readonly evidence?: "measured" | "commanded" | undefined;
  /** The least that is needed to switch off and read that back. It must not put the output on, or refuse the device. */
  handshake(socket: DeviceSocket): Promise<void>;
  /** What remains to set up once the output is off. Throws an `IncapableError` if the device is unfit. */
  prepare?(socket: DeviceSocket): Promise<void>;
  writeOutput(socket: DeviceSocket, on: boolean): Promise<void>;
  readOutput(socket: DeviceSocket): Promise<boolean>;
  /** Throws if the device is in a state in which it must not transmit. */
  check(socket: DeviceSocket): Promise<void>;
}

/** What a driver decides about a radio or a signal generator. */
export interface RadioOptions {
  readonly protocol: RadioProtocol;
  readonly levelDbm?: number | undefined;
  /** It may be a device whose output cannot be read back. */
  readonly allowCommanded?: boolean;
  /** Without it an earth station's radio is never keyed. */
  readonly uplink?: Band | undefined;
}

const NEAR_ENOUGH_HZ = 1000;

export function frequencySetting(name: string, stepHz: number): Omit<Setting, "read" | "write"> {
  const advice = "If it tunes in coarser steps, give them with --step-hz";
  return { name, tolerance: stepHz, nearEnough: Math.max(stepHz, NEAR_ENOUGH_HZ), advice };
}
