import type { AntennaReport, Track } from "../../../shared/protocol/adapter.ts";
import type { Device, DeviceStatus } from "../session/device.ts";

export interface AntennasStatus extends DeviceStatus {
  /** One for each loop being followed. */
  readonly antennas: readonly AntennaReport[];
  /** For a station whose traits have `uplink`: as read back from its transmitter. Null when it cannot be read. */
  readonly transmitting?: boolean | null;
}

/** An earth station's driver. */
export interface Antennas extends Device<AntennasStatus> {
  /**
   * Replaces the loops to follow; with none, stand still. `atRunStart` is true when a run starts: a model
   * is then already on target.
   */
  follow(tracks: readonly Track[], atRunStart: boolean): void;
  /** While muted, the uplink must be off. A driver without this method is told of no lit loop instead. */
  mute?(muted: boolean): void;
}
