import type { Site } from "../../shared/orbit/earth.ts";
import type { DeviceKind } from "../../shared/protocol/vocabulary.ts";
import type { Driver } from "./drivers/driver.ts";
import type { SharedValues } from "./drivers/shared-flags.ts";
import { EarthStation } from "./earth-station/earth-station.ts";
import type { Address } from "./hardware/device-socket.ts";
import { HardwareStation, type StationOptions } from "./hardware/hardware-station.ts";
import { HardwareTransmitter } from "./hardware/hardware-transmitter.ts";
import { Payload } from "./payload/payload.ts";
import type { DeviceController } from "./session/controller.ts";
import type { FreezeDetector } from "./session/freeze-detector.ts";
import { simulatedController } from "./simulated.ts";

/**
 * A radio takes about 0.1 s to switch and be read back, which at rate 5 uses up the default tolerance of 0.5 s.
 * A loop's satellite crosses the sky at about 0.003°/s, which at rate 300 is 0.2° between two orders to a mount.
 */
const DEFAULT_MAX_RATES = { payload: 5, "earth-station": 300 };

/** The device that the chosen drivers make up, or a simulated one if there are none. */
export async function controllerFromFlags(
  { kind, id }: { kind: DeviceKind; id: string },
  chosen: readonly { driver: Driver; address: Address }[],
  values: SharedValues,
  parseSite: (flag: string, text: string) => Promise<Site | string>,
  freezes?: FreezeDetector,
): Promise<DeviceController> {
  const { maxOnS, timeoutMs, onDelayMs, offDelayMs, dopplerSite, maxRate = DEFAULT_MAX_RATES[kind] } = values;
  const downlink = { carrierMHz: values.frequencyMhz, loMHz: values.loMhz };
  const veto = (): string | undefined => (freezes?.justWoke() ? "its adapter was frozen" : undefined);
  let mount: StationOptions["mount"];
  let radio: StationOptions["radio"];
  for (const { driver, address } of chosen) {
    const endpoint = { ...address, timeoutMs, veto };
    if (driver.mount) mount = { ...driver.mount(values), endpoint };
    if (driver.radio) radio = { ...driver.radio(values, kind), endpoint, downlink };
  }
  if (kind === "earth-station" && (mount || radio))
    return new EarthStation(new HardwareStation({ maxRate, mount, radio }), { maxOnS });
  if (!radio) return simulatedController(kind);
  const site = dopplerSite === undefined ? undefined : await parseSite("--doppler-site", dopplerSite);
  const doppler = site === undefined ? undefined : { site, precorrect: values.precorrect };
  const options = { ...radio, satellite: id, maxRate, onDelayMs, offDelayMs, doppler };
  return new Payload(new HardwareTransmitter(options), { maxOnS });
}
