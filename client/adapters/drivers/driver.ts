import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { MountOptions } from "../hardware/hardware-station.ts";
import type { RadioOptions } from "../hardware/radio-protocol.ts";

export interface Flag {
  /** Such as `--level-dbm <DBM>`, whose value is then found under `levelDbm`. */
  readonly usage: string;
  readonly help: string;
  /** Makes the value a number. */
  readonly range?: { readonly min: number; readonly max: number };
  readonly fallback?: number | undefined;
  /** Makes the value a list. */
  readonly repeatable?: boolean;
}

/** Flags that share a heading in the help. They are refused without a driver that lists the group. */
export interface FlagGroup<Values = object> {
  readonly heading: string;
  /** They are also refused for the other kind of device, and without the flag that `requires` names. */
  readonly kind?: DeviceKind;
  readonly requires?: string;
  readonly flags: readonly Flag[];
  /** Throws an `InputError` if the values contradict each other. */
  check?(values: Values, kind: DeviceKind): void;
}

/** One sort of hardware. The CLI loads every driver at each start, so a driver must import nothing large. */
export interface Driver<Values = object> {
  /** `--NAME HOST:PORT` chooses it. */
  readonly name: string;
  readonly usualPort: number;
  readonly help: string;
  /** The kind of device that it can be. Without it, the driver serves payloads and earth stations. */
  readonly kind?: DeviceKind;
  readonly flagGroups: readonly FlagGroup[];
  /** A driver has one of these two. An adapter takes at most one radio and one mount. */
  radio?(values: Values, kind: DeviceKind): RadioOptions;
  mount?(values: Values): MountOptions;
}

export function numeric(usage: string, help: string, min: number, max: number, fallback?: number): Flag {
  return { usage, help, range: { min, max }, fallback };
}
