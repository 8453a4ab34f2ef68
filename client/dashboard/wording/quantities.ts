import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";

const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 3 });

export function numberText(value: number): string {
  return NUMBER.format(value);
}

export function counted(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function rateText(rate: number): string {
  return `${numberText(rate)}×`;
}

/** An ISO time as `2026-01-01 04:00:00`. */
export function dateTimeText(time: string): string {
  return `${time.slice(0, 10)} ${timeOfDayText(time)}`;
}

export function timeOfDayText(time: string): string {
  return time.slice(11, 19);
}

export function clockText(timeMs: number): string {
  return timeOfDayText(isoTime(timeMs));
}

export function instantText(timeMs: number): string {
  return dateTimeText(isoTime(timeMs));
}

/** The time of day, to the millisecond. */
export function preciseText(timeMs: number): string {
  return isoTime(timeMs).slice(11, 23);
}

/** Rounds up, so that it reads zero at the instant itself and no sooner. */
export function countdownText(remainingMs: number): string {
  const wholeMs = Math.max(0, Math.ceil(remainingMs / SECOND_MS)) * SECOND_MS;
  const days = Math.floor(wholeMs / DAY_MS);
  return `${days > 0 ? `${days}d ` : ""}${timeOfDayText(isoTime(wholeMs % DAY_MS))}`;
}

/** The size of a short span, without its sign. */
export function spanText(spanMs: number): string {
  const sizeMs = Math.abs(spanMs);
  if (sizeMs >= SECOND_MS) return `${numberText(Math.round(sizeMs / 100) / 10)} s`;
  return `${numberText(Math.round(sizeMs * 10) / 10)} ms`;
}

/** A span of any length, in the one or two units that suit it. */
export function durationText(spanMs: number): string {
  const sizeMs = Math.abs(spanMs);
  const inUnits = (largeMs: number, large: string, smallMs: number, small: string): string => {
    const smalls = Math.round(sizeMs / smallMs);
    const rest = smalls % (largeMs / smallMs);
    return `${numberText(Math.floor(smalls / (largeMs / smallMs)))} ${large}${rest > 0 ? ` ${rest} ${small}` : ""}`;
  };
  if (sizeMs >= 2 * DAY_MS) return inUnits(DAY_MS, "d", HOUR_MS, "h");
  if (sizeMs >= HOUR_MS) return inUnits(HOUR_MS, "h", MINUTE_MS, "min");
  return sizeMs >= MINUTE_MS ? inUnits(MINUTE_MS, "min", SECOND_MS, "s") : spanText(sizeMs);
}

export function totalTimeText(totalS: number): string {
  return totalS === 0 ? "none" : durationText(totalS * SECOND_MS);
}

/** With its sign, unless it rounds to zero. */
export function signedText(value: number, digits: number): string {
  const size = Math.abs(value).toFixed(digits);
  return Number(size) === 0 ? size : `${value > 0 ? "+" : "−"}${size}`;
}

/** Rounds down, so that only a service without any outage reads 100%. */
export function availabilityText(share: number): string {
  return share === 1 ? "100%" : `${(Math.floor(share * 100_000) / 1000).toFixed(3)}%`;
}

export function lengthText(lengthKm: number): string {
  return `${numberText(lengthKm >= 100 ? Math.round(lengthKm) : Math.round(lengthKm * 10) / 10)} km`;
}

/** A switch error as `on time`, `3 ms late` or `1.5 s early`. */
export function timingText(errorMs: number): string {
  return errorMs === 0 ? "on time" : `${spanText(errorMs)} ${errorMs > 0 ? "late" : "early"}`;
}

function angleText(angleDeg: number, positive: string, negative: string): string {
  const whole = Math.round(Math.abs(angleDeg));
  return `${whole}°${whole % 180 === 0 ? "" : angleDeg > 0 ? positive : negative}`;
}

export function latitudeText(latDeg: number): string {
  return angleText(latDeg, "N", "S");
}

export function longitudeText(lonDeg: number): string {
  return angleText(lonDeg, "E", "W");
}

/** `78.2°N 15.4°E`. */
export function placeText({ latDeg, lonDeg }: { latDeg: number; lonDeg: number }): string {
  const eastDeg = wrapLongitudeDeg(lonDeg);
  return `${Math.abs(latDeg).toFixed(1)}°${latDeg < 0 ? "S" : "N"} ${Math.abs(eastDeg).toFixed(1)}°${eastDeg < 0 ? "W" : "E"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
