import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { numberFlag } from "./common-flags.ts";

/** A parser for Commander, of numbers and ranges in steps of one: `1-3,6`. */
export function listFlag(flag: string, limits: Parameters<typeof numberFlag>[1]): (text: string) => number[] {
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
