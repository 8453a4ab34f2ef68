import { InputError, quoted } from "../../../shared/errors/input-error.ts";

/** Fortran may write the exponent with a D. */
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;

/** A finite decimal number. `what` names it in the InputError for anything else. */
export function parseNumber(text: string, what: string): number {
  const value = DECIMAL.test(text) ? Number(text) || Number(text.replace(/d/i, "e")) : Number.NaN;
  if (Number.isFinite(value)) return value;
  if (text === "") throw new InputError(`${what} is missing. Is the file cut short?`);
  const hint = /^[+-]?\d*,\d+$/.test(text) ? " Use a decimal point." : "";
  throw new InputError(`${what} must be a number, not ${quoted(text)}.${hint}`);
}
