import type { Constellation } from "../../shared/orbit/constellation.ts";
import type { DeviceKind } from "../../shared/protocol/vocabulary.ts";
import { EarthStation } from "./earth-station/earth-station.ts";
import { SimulatedStation } from "./earth-station/simulated-station.ts";
import { Payload } from "./payload/payload.ts";
import { SimulatedTransmitter } from "./payload/simulated-transmitter.ts";
import type { DeviceController } from "./session/controller.ts";

export function simulatedController(kind: DeviceKind, constellation?: Constellation): DeviceController {
  return kind === "payload"
    ? new Payload(new SimulatedTransmitter())
    : new EarthStation(new SimulatedStation(constellation));
}
