import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";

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
