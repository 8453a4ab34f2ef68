import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { worstGsoSeparationDeg } from "../../../shared/orbit/gso-separation.ts";
import { HOUR_MS, isoTime, MINUTE_MS } from "../../../shared/time/units.ts";

/** No satellite is kept on for longer than this outside its own pass. It is a quarter of the longest orbit. */
export const LONGEST_REACH_MS = 12 * HOUR_MS;
const STEP_MS = MINUTE_MS;
/** The separation follows the latitude, which has one peak in a window, so it is least at an end. The samples between are a precaution. */
const SAMPLES_PER_WINDOW = 8;
const MAX_REMEMBERED = 2000;

/** Going from `fromMs` towards `toMs`, the last whole millisecond up to which `holds` stays true. */
export function lastMsWhile(holds: (timeMs: number) => boolean, fromMs: number, toMs: number): number {
  const stepMs = toMs > fromMs ? STEP_MS : -STEP_MS;
  let goodMs = fromMs;
  while (goodMs !== toMs) {
    let badMs = Math.abs(toMs - goodMs) > STEP_MS ? goodMs + stepMs : toMs;
    if (holds(badMs)) {
      goodMs = badMs;
      continue;
    }
    while (Math.abs(badMs - goodMs) > 1) {
      const middleMs = Math.round((goodMs + badMs) / 2);
      if (holds(middleMs)) goodMs = middleMs;
      else badMs = middleMs;
    }
    break;
  }
  return goodMs;
}

export type SatelliteInterval = { satellite: string; startMs: number; endMs: number };

/** How near the GSO arc a transmitter may come, as seen from anywhere on the Earth. */
export class GsoLimit {
  readonly minDeg: number;
  readonly #constellation: Constellation;
  readonly #reaches = new Map<string, number>();
  readonly #violations = new Map<string, string | undefined>();

  constructor(constellation: Constellation, minDeg: number) {
    this.#constellation = constellation;
    this.minDeg = minDeg;
  }

  /** A satellite whose place is unknown could be anywhere. */
  separationDeg(satellite: string, timeMs: number): number {
    const state = this.#constellation.stateOf(satellite, timeMs);
    return state ? worstGsoSeparationDeg(state.positionKm) : 0;
  }

  allows(satellite: string, timeMs: number): boolean {
    return this.separationDeg(satellite, timeMs) >= this.minDeg;
  }

  /** The interlock: why a satellite may not transmit throughout [startMs, endMs), if it may not. */
  violationIn(interval: SatelliteInterval): string | undefined {
    const key = `${interval.startMs} ${interval.endMs} ${interval.satellite}`;
    if (this.#violations.size >= MAX_REMEMBERED) this.#violations.clear();
    if (!this.#violations.has(key)) this.#violations.set(key, this.#findViolation(interval));
    return this.#violations.get(key);
  }

  #findViolation({ satellite, startMs, endMs }: SatelliteInterval): string | undefined {
    let worst = { timeMs: startMs, separationDeg: Infinity };
    for (let sample = 0; sample <= SAMPLES_PER_WINDOW; sample++) {
      const timeMs = startMs + ((endMs - 1 - startMs) * sample) / SAMPLES_PER_WINDOW;
      const separationDeg = this.separationDeg(satellite, timeMs);
      if (separationDeg < worst.separationDeg) worst = { timeMs, separationDeg };
    }
    if (worst.separationDeg >= this.minDeg) return undefined;
    const angle = Math.floor(worst.separationDeg * 100) / 100;
    return `${satellite} would be ${angle}° from the GSO arc at ${isoTime(worst.timeMs)}, and the limit is ${this.minDeg}°`;
  }

  /** How far from an instant, up to `mostMs`, a satellite stays within the limit and on its own side of the equator. */
  reachMs(satellite: string, fromMs: number, direction: 1 | -1, mostMs = LONGEST_REACH_MS): number {
    const toMs = fromMs + direction * Math.min(mostMs, LONGEST_REACH_MS);
    const key = `${fromMs} ${toMs} ${satellite}`;
    const known = this.#reaches.get(key);
    if (known !== undefined) return known;
    const ownZ = this.#constellation.stateOf(satellite, fromMs)?.positionKm.z ?? Number.NaN;
    const safe = (timeMs: number): boolean => {
      const position = this.#constellation.stateOf(satellite, timeMs)?.positionKm;
      return (
        position !== undefined && position.z * ownZ > 0 && worstGsoSeparationDeg(position) >= this.minDeg
      );
    };
    const reachMs = lastMsWhile(safe, fromMs, toMs);
    if (this.#reaches.size >= MAX_REMEMBERED) this.#reaches.clear();
    this.#reaches.set(key, reachMs);
    return reachMs;
  }
}
