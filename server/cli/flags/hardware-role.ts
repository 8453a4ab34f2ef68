import { EarthStation } from "../../../client/adapters/earth-station/earth-station.ts";
import { HardwareStation } from "../../../client/adapters/hardware/hardware-station.ts";
import {
  HardwareTransmitter,
  type TransmitterOptions,
} from "../../../client/adapters/hardware/hardware-transmitter.ts";
import { Rigctld } from "../../../client/adapters/hardware/rigctld.ts";
import { Scpi } from "../../../client/adapters/hardware/scpi.ts";
import { scpiCommands } from "../../../client/adapters/hardware/scpi-commands.ts";
import { Payload } from "../../../client/adapters/payload/payload.ts";
import type { Role } from "../../../client/adapters/session/role.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { siteFlag } from "./common-flags.ts";
import type { HardwareFlags } from "./hardware-flags.ts";

/**
 * A radio takes about 0.1 s to switch and be read back, which at rate 5 uses up the default tolerance of 0.5 s.
 * A loop's satellite crosses the sky at about 0.003°/s, which at rate 300 is 0.2° between two orders to a mount.
 */
const MAX_RATES: Readonly<Record<DeviceKind, number>> = { payload: 5, "earth-station": 300 };

async function dopplerOf({ dopplerSite, precorrect }: HardwareFlags): Promise<TransmitterOptions["doppler"]> {
  if (dopplerSite === undefined) return undefined;
  const text = dopplerSite.trim().normalize();
  // Only the server knows the stations, so a name is looked up on connecting.
  const site = /^[-+\u2212.\d][^,]*,/.test(text) ? await siteFlag("--doppler-site", text, []) : text;
  return { site, mode: precorrect ? "correct" : "emulate" };
}

/** The drivers that the flags ask for, or undefined if they name no hardware. */
export async function hardwareRole(
  kind: DeviceKind,
  id: string,
  flags: HardwareFlags,
): Promise<Role | undefined> {
  const { rotctld, rigctld, scpi, timeoutMs, stepHz, maxRate = MAX_RATES[kind] } = flags;
  const downlink = { carrierMHz: flags.frequencyMhz, loMHz: flags.loMhz };
  if (kind === "earth-station") {
    const { feedback, slewDegS, toleranceDeg } = flags;
    const uplink = flags.transmit ? { carrierMHz: flags.uplinkMhz, loMHz: flags.uplinkLoMhz } : undefined;
    const mount = rotctld && { endpoint: { ...rotctld, timeoutMs }, feedback, slewDegS, toleranceDeg };
    const radio = rigctld && { endpoint: { ...rigctld, timeoutMs }, stepHz, downlink, uplink };
    return (mount ?? radio) && new EarthStation(new HardwareStation({ maxRate, mount, radio }));
  }
  const address = scpi ?? rigctld;
  if (!address) return undefined;
  const { onDelayMs, offDelayMs, levelDbm } = flags;
  const transmitter = new HardwareTransmitter({
    satellite: id,
    endpoint: { ...address, timeoutMs },
    dialect: scpi
      ? new Scpi(scpiCommands(flags.scpiCommand ?? [], "--scpi-command"), stepHz)
      : new Rigctld("transmitter", stepHz),
    maxRate,
    onDelayMs,
    offDelayMs,
    downlink,
    levelDbm,
    doppler: await dopplerOf(flags),
  });
  return new Payload(transmitter);
}
