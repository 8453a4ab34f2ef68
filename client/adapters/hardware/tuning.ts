import { dopplerHz, HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";

export interface Band {
  /** On the air. Default: the config's carrier. */
  readonly carrierMHz?: number | undefined;
  /** The local oscillator of a converter between the device and the air. */
  readonly loMHz?: number | undefined;
}

/**
 * The frequency to set. `arriving` is the carrier as the path shifts it; `leaving` is shifted the other way,
 * so that it is on frequency at the far end.
 */
export function dialHz(
  { carrierMHz, loMHz = 0 }: Band,
  defaultMHz: number,
  rangeRateKmS: number,
  end: "arriving" | "leaving",
): number {
  const carrierHz = (carrierMHz ?? defaultMHz) * HZ_PER_MHZ;
  const factor = 1 + dopplerHz(1, rangeRateKmS);
  // An oscillator above the carrier mirrors the band.
  return Math.abs((end === "arriving" ? carrierHz * factor : carrierHz / factor) - loMHz * HZ_PER_MHZ);
}
