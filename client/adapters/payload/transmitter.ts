import type { TransmitWindow } from "../../../shared/protocol/adapter.ts";
import type { Device, DeviceStatus } from "../session/device.ts";

export interface TransmitterStatus extends DeviceStatus {
  /** As read back from the device, never as commanded. Null when it cannot be read. */
  readonly transmitting: boolean | null;
  /** True while it is still on from before the last `off`, so that this is not taken for the next window. */
  readonly goingOff?: boolean;
  /** True while the device can take no windows at all. */
  readonly refusing?: boolean;
}

/** A payload's driver. The adapter decides when; the driver only switches, and says what it sees. */
export interface Transmitter extends Device<TransmitterStatus> {
  /** From `on` to radiating, in simulation time. The adapter calls `on` this long before a window starts. */
  readonly leadMs: number;
  /** From `off` to silence, in simulation time. The adapter calls `off` this long before a window ends. */
  readonly offLeadMs?: number;
  /** `sinceMs` lies in the past only when a run starts inside the window: a model has been on since then. */
  on(window: TransmitWindow, sinceMs: number): void;
  off(): void;
  /** When the next call of `on` or `off` is due, or Infinity, so that a driver can keep its connection free. */
  expect?(switchMs: number): void;
  /** An operator's mute began or ended. For a device that has a second way to be off, such as a power relay. */
  mute?(muted: boolean): void;
  /** How far the device's own clock is ahead of the true one. Only a model has any use for it. */
  readonly clockErrorMs?: number;
}
