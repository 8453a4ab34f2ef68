// `loopkeeper/adapter`: write a driver, and leave the protocol, the clock and the reconnecting to these.
export type { AntennaReport, Setup, Track, Traits, TransmitWindow } from "../../shared/protocol/adapter.ts";
export { PROTOCOL_VERSION } from "../../shared/protocol/version.ts";
export type { Antennas, AntennasStatus } from "./earth-station/antennas.ts";
export { EarthStation } from "./earth-station/earth-station.ts";
export { Payload } from "./payload/payload.ts";
export type { Transmitter, TransmitterStatus } from "./payload/transmitter.ts";
export type { DeviceClock } from "./session/adapter-clock.ts";
export { type ConnectOptions, connect, type RunningAdapter } from "./session/connect.ts";
export { type Device, type DeviceStatus, UnsafeError } from "./session/device.ts";
