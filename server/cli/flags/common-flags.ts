import { Command } from "commander";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { type Site, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { stationOrLocator } from "../../../shared/orbit/maidenhead.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { MAX_RATE, MAX_SEED, MIN_RATE } from "../../../shared/protocol/version.ts";

export const CONFIG_HELP = "a preset's name, or the path of a YAML or JSON file";
export const SITE_HELP = "a station's name, a Maidenhead locator, or lat,lon[,altM]";
export const JSON_HELP = "print JSON alone";
export const DATA_HELP = "the journal's folder, which serve names as it starts";
export const RUN_HELP = "a run's id, or its first characters (default: the latest)";

// Number() would also take "", "0x10" and "Infinity".
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function decimalOf(text: string): number {
  // Coordinates copied from a web page often have a true minus sign.
  const spelt = text.trim().replace("\u2212", "-");
  return DECIMAL.test(spelt) ? Number(spelt) : Number.NaN;
}

interface NumberLimits {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

/** A parser for Commander: `.option("--rate <R>", "…", numberFlag("--rate", { min: 1, max: 10 }))`. */
export function numberFlag(flag: string, { min, max, whole }: NumberLimits): (text: string) => number {
  return (text) => {
    const value = decimalOf(text);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    const wanted = `a ${whole ? "whole " : ""}number from ${min} to ${max}`;
    throw new InputError(`${flag} must be ${wanted}, not ${JSON.stringify(text)}.`);
  };
}

/** Commander's command, with options whose value is a number within limits. */
export class CliCommand extends Command {
  override createCommand(name?: string): CliCommand {
    return new CliCommand(name);
  }

  number(flags: string, help: string, limits: NumberLimits, initial?: number): this {
    return this.option(flags, help, numberFlag(flags.replace(/ .*/, ""), limits), initial);
  }
}

export const rateFlag = numberFlag("--rate", { min: MIN_RATE, max: MAX_RATE });
export const portFlag = numberFlag("--port", { min: 0, max: 65_535, whole: true });
export const seedFlag = numberFlag("--seed", { min: 0, max: MAX_SEED, whole: true });

/** The instant that a flag gives, or `defaultMs` without it. For use in an action, since it loads Luxon. */
export async function timeFlag(flag: string, text: string | undefined, defaultMs: number): Promise<number> {
  if (text === undefined) return defaultMs;
  const { parseTime } = await import("../../../shared/time/parse-time.ts");
  try {
    return parseTime(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${flag}: ${error.message}`) : error;
  }
}

/** The station that a flag names, or the site that it gives as a locator or as `lat,lon[,altM]`. For use in an action. */
export async function siteFlag(
  flag: string,
  text: string,
  stations: readonly Station[],
): Promise<Station | Site> {
  const wanted = text.trim().normalize();
  const named = stationOrLocator(stations, wanted);
  if (named) return named;

  const numbers = wanted.split(",").map(decimalOf);
  if (numbers.length < 2 || numbers.length > 3 || numbers.some(Number.isNaN)) {
    const names = stations.map(({ name }) => name);
    const cause = /^[-+\u2212.\d]/.test(wanted)
      ? `${JSON.stringify(text)} is neither a station nor a site.`
      : unknownName("station", wanted, names);
    throw new InputError(
      `${flag}: ${cause} A site is lat,lon[,altM] in decimal degrees, such as -33.87,151.21. A Maidenhead locator such as QF56od will also do.`,
    );
  }
  const { parseOrExplain } = await import("../../../shared/errors/explain.ts");
  const { stationSchema } = await import("../../../shared/protocol/scene.ts");
  const [latDeg, lonDeg, altM] = numbers;
  const siteSchema = stationSchema.pick({ latDeg: true, lonDeg: true, altM: true });
  const site = parseOrExplain(siteSchema, { latDeg, lonDeg, altM }, flag);
  return { ...site, lonDeg: wrapLongitudeDeg(site.lonDeg) };
}

/** A parser for Commander, of numbers and ranges in steps of one: `1-3,6`. */
export function listFlag(flag: string, limits: NumberLimits): (text: string) => number[] {
  const parse = numberFlag(flag, limits);
  return (text) => {
    const values = text.split(",").flatMap((item) => {
      const [first = 0, last = first] = (/^([^-–]+)[-–]([^-–]+)$/.exec(item)?.slice(1) ?? [item]).map(parse);
      if (last < first) throw new InputError(`${flag}: the range ${quoted(item)} runs backwards.`);
      return Array.from({ length: Math.floor(last - first) + 1 }, (_, step) => first + step);
    });
    return [...new Set(values)];
  };
}
