import { LIGHT_SPEED_KM_S } from "./earth.ts";

export const HZ_PER_MHZ = 1e6;
/** The parabola describes only the main lobe. Side lobes lie about this far down. */
const SIDE_LOBE_DB = 30;

/** What the receiver hears minus what was sent: negative while the satellite recedes. */
export function dopplerHz(carrierHz: number, rangeRateKmS: number): number {
  return (-carrierHz * rangeRateKmS) / LIGHT_SPEED_KM_S;
}

export function freeSpaceLossDb(carrierHz: number, rangeKm: number): number {
  return 20 * Math.log10((4 * Math.PI * rangeKm * carrierHz) / LIGHT_SPEED_KM_S);
}

/** For a Gaussian beam whose half-power width is `beamwidthDeg`: 3 dB at its edge. */
export function pointingLossDb(errorDeg: number, beamwidthDeg: number): number {
  return Math.min(12 * (errorDeg / beamwidthDeg) ** 2, SIDE_LOBE_DB);
}
