import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { tleAngleDeg, tleEpochMs } from "../../../shared/orbit/fit-elements.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { ALPHA_5_LETTERS } from "../../input/element-sets/catalogue-entry.ts";
import { isName } from "../../input/element-sets/prose.ts";
import { checksumOf, FIRST_YEAR } from "../../input/element-sets/tle.ts";
import type { NumberedSet } from "./element-sets.ts";

const MAX_CATALOG_NUMBER = 339_999;

function refusal({ id }: NumberedSet, cause: string): InputError {
  return new InputError(`${quoted(id)} does not fit in a TLE: ${cause}. Use export omm.`);
}

function numberText(set: NumberedSet): string {
  const { catalogNumber } = set;
  if (catalogNumber > MAX_CATALOG_NUMBER) {
    throw refusal(set, `its catalogue number ${catalogNumber} is above ${MAX_CATALOG_NUMBER}`);
  }
  const digits = `${catalogNumber}`.padStart(5, "0");
  const letter = ALPHA_5_LETTERS[Math.floor(catalogNumber / 10_000) - 10];
  return letter ? letter + digits.slice(-4) : digits;
}

function epochText(set: NumberedSet): string {
  const epochMs = tleEpochMs(set.epochMs);
  const year = new Date(Math.round(epochMs)).getUTCFullYear();
  if (year < FIRST_YEAR || year > FIRST_YEAR + 99) {
    throw refusal(
      set,
      `its epoch is in ${year}, and two digits reach from ${FIRST_YEAR} to ${FIRST_YEAR + 99}`,
    );
  }
  const day = (epochMs - Date.UTC(year, 0, 0)) / DAY_MS;
  return `${year}`.slice(2) + day.toFixed(8).padStart(12, "0");
}

/** -0.11606e-4 is `-11606-4`. A value too small for a one-digit exponent loses digits. */
function exponentialText(set: NumberedSet, value: number): string {
  const exponent = Math.max(-9, Number(Math.abs(value).toExponential(4).split("e")[1]) + 1);
  const digits = Math.round(Math.abs(value) * 10 ** (5 - exponent));
  if (digits === 0) return " 00000-0";
  if (exponent > 9) throw refusal(set, `${value} is too large for its columns`);
  return `${value < 0 ? "-" : " "}${`${digits}`.padStart(5, "0")}${exponent > 0 ? "+" : "-"}${Math.abs(exponent)}`;
}

/** A number below 1, without its zero and point. */
function fractionText(set: NumberedSet, value: number, decimals: number): string {
  const text = Math.abs(value).toFixed(decimals);
  if (!text.startsWith("0.")) throw refusal(set, `${value} is too large for its columns`);
  return text.slice(2);
}

const angleText = (angleDeg: number): string => tleAngleDeg(angleDeg).toFixed(4).padStart(8);

function linesOf(set: NumberedSet): string[] {
  const [, year = "", launch = ""] = /^\d\d(\d\d)-(\d{3}[A-Z]{1,3})$/.exec(set.objectId ?? "") ?? [];
  const first = [
    "1",
    `${numberText(set)}U`,
    (year + launch).padEnd(8),
    epochText(set),
    `${set.meanMotionDot < 0 ? "-" : " "}.${fractionText(set, set.meanMotionDot, 8)}`,
    exponentialText(set, set.meanMotionDdot),
    exponentialText(set, set.bstar),
    "0  999",
  ];
  const second = [
    "2",
    numberText(set),
    angleText(set.inclinationDeg),
    angleText(set.raanDeg),
    fractionText(set, set.eccentricity, 7),
    angleText(set.argPerigeeDeg),
    angleText(set.meanAnomalyDeg),
    `${set.meanMotionRevDay.toFixed(8).padStart(11)}    0`,
  ];
  // Readers would take these names for a comment, prose or a line of elements, unless they are marked as line 0.
  const isPlain =
    !/^(#|```|[012](\s|$))/.test(set.id) && isName(set.id, { followsText: false, isDetached: false });
  const name = isPlain ? set.id : `0 ${set.id}`;
  return [name, ...[first.join(" "), second.join(" ")].map((line) => line + checksumOf(line))];
}

/** Three lines for each satellite: its name, and its two-line elements. */
export function tleText(sets: readonly NumberedSet[]): string {
  return `${sets.flatMap(linesOf).join("\n")}\n`;
}
