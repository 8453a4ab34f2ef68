import { InputError } from "../../../shared/errors/input-error.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { targetIn } from "../configs/targets.ts";

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND_MS],
  [/^(m|mins?|minutes?)$/, MINUTE_MS],
  [/^(h|hrs?|hours?)$/, HOUR_MS],
  [/^(d|days?)$/, DAY_MS],
];
const ORDINALS = [
  "first",
  "second",
  "third",
  "fourth",
  "fifth",
  "sixth",
  "seventh",
  "eighth",
  "ninth",
  "tenth",
];
const HANDOVER = /^(?:(.+?) (before|after) |at )?(?:the )?(\S+) handover (?:of|in) (.+)$/i;

function durationIn(text: string): number | undefined {
  if (/^\d+(\.\d+)?$/.test(text)) return Math.round(Number(text) * SECOND_MS);
  let totalMs = 0;
  const rest = text.toLowerCase().replace(/(\d+(?:\.\d+)?)\s?([a-z]+)\s?/gy, (_, count, unit) => {
    totalMs += Number(count) * (UNITS.find(([spelling]) => spelling.test(unit))?.[1] ?? Number.NaN);
    return "";
  });
  return text !== "" && rest === "" && Number.isFinite(totalMs) ? Math.round(totalMs) : undefined;
}

const tidied = (given: string | number): string => String(given).trim().replace(/\s+/g, " ");

/** Whole milliseconds, from text such as `1h30m` or `30 s`. A bare number is seconds. */
export function parseDuration(given: string | number): number {
  const durationMs = durationIn(tidied(given));
  if (durationMs !== undefined) return durationMs;
  throw new InputError(`${JSON.stringify(given)} is no duration. Write one such as 30s, 10m, 1h30m or 2d.`);
}

/** Spells a duration so that `parseDuration` gives it back. */
export function formatDuration(durationMs: number): string {
  const counts = [durationMs / DAY_MS, (durationMs % DAY_MS) / HOUR_MS, (durationMs % HOUR_MS) / MINUTE_MS];
  const parts = [...counts.map(Math.floor), (durationMs % MINUTE_MS) / SECOND_MS];
  return parts.map((count, index) => (count > 0 ? `${count}${"dhms"[index]}` : "")).join("") || "0s";
}

/** What a scenario's names and times are checked against. */
export interface ScenarioScope extends LoadedScene {
  readonly startMs: number;
  readonly endMs: number;
}

/** Handovers are counted by the geometry, from after the start, so no fault or action can shift the count. */
function handoverMs(scope: ScenarioScope, ordinal: string, givenLoop: string): number {
  const { constellation, startMs, endMs } = scope;
  const count = Number(
    /^(\d+)(st|nd|rd|th)$/i.exec(ordinal)?.[1] ?? ORDINALS.indexOf(ordinal.toLowerCase()) + 1,
  );
  if (count < 1)
    throw new InputError(
      `${JSON.stringify(ordinal)} does not count handovers. Write 1st, 2nd, 3rd and so on.`,
    );
  const loop = targetIn(scope, ["loop"], givenLoop);
  const untilMs = Math.min(endMs, startMs + 2 * (count + 1) * constellation.dwellS * SECOND_MS + DAY_MS);
  const entries = constellation.passesOf(loop, startMs, untilMs).filter(({ entryMs }) => entryMs > startMs);
  const pass = entries[count - 1];
  if (pass) return pass.entryMs;
  throw new InputError(
    `${loop} has no ${ordinal} handover in this scenario, only ${entries.length}. Lengthen the duration.`,
  );
}

/** The instant that a step's `at` or `until` names. */
export function parseStepTime(scope: ScenarioScope, given: string | number): number {
  const text = tidied(given);
  const [, offset, side, ordinal, loop] = HANDOVER.exec(text) ?? [];
  if (ordinal !== undefined && loop !== undefined) {
    const offsetMs = offset === undefined ? 0 : parseDuration(offset);
    return handoverMs(scope, ordinal, loop) + (side?.toLowerCase() === "before" ? -offsetMs : offsetMs);
  }
  if (/^\d{4}-/.test(text)) return parseTime(text);
  const offsetMs = durationIn(text);
  if (offsetMs !== undefined) return scope.startMs + offsetMs;
  throw new InputError(
    `${JSON.stringify(given)} is no moment. Write a time from the start such as 1h30m, an ISO 8601 time, ` +
      'or such as "30 s before the 2nd handover of L1".',
  );
}
