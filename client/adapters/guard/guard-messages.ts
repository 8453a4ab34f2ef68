import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { SharedValues } from "../drivers/shared-flags.ts";
import type { Address } from "../hardware/device-socket.ts";

export interface GuardedDevice {
  /** The driver's name. */
  readonly driver: string;
  readonly address: Address;
  readonly lockNames: readonly string[];
}

export interface GuardSetup {
  readonly adapterPid: number;
  readonly kind: DeviceKind;
  readonly devices: readonly GuardedDevice[];
  /** The adapter's flags, from which the guard makes the same drivers. */
  readonly values: SharedValues;
}

/** The environment variable that holds the `GuardSetup`. A message could be lost with an adapter that dies at once. */
export const SETUP_VARIABLE = "LOOPKEEPER_GUARD_SETUP";
/** The only message. The guard sends it when it is ready, and in answer to each of the adapter's. */
export const HEARTBEAT = "beat";
export const HEARTBEAT_MS = 250;
/** The guard gets the adapter's stderr under this number, since Node cannot safely close descriptor 2. */
export const GUARD_LOG_FD = 4;

export function deviceName({ driver, address: { host, port } }: GuardedDevice): string {
  return `${driver} at ${host.includes(":") ? `[${host}]` : host}:${port}`;
}
