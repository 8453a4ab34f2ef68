import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";

/** Which satellite a record describes, as far as that can be read. */
export interface SatelliteIdentity {
  readonly name?: string | undefined;
  readonly catalogNumber?: number | undefined;
}

/** One record of a file: good with `elements`, bad with a `fault`, or with neither if it holds no satellite. */
export interface CatalogueEntry extends SatelliteIdentity {
  readonly line: number;
  readonly elements?: ElementSet;
  readonly fault?: string;
  readonly warning?: string;
}

type MeanElements = Omit<ElementSet, "id" | "catalogNumber">;

export const SGP4_XP =
  "this is an SGP4-XP element set, which SGP4 would fly wrongly. Use the satellite's plain SGP4 set (ephemeris type 0).";

const MAX_NAME_LENGTH = 80;
/** An orbit that grazes the ground has about 17. */
const MAX_MEAN_MOTION_REV_DAY = 20;
export const ALPHA_5_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ";

/** Up to nine digits, or Alpha-5, in which A0000 is 100000. */
export function catalogNumberOf(text: string): number | undefined {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  const letter = /^[A-Z]\d{4}$/.test(text) ? ALPHA_5_LETTERS.indexOf(text.charAt(0)) : -1;
  return letter < 0 ? undefined : (letter + 10) * 10_000 + Number(text.slice(1));
}

/** A TLE's column 63, or an OMM's EPHEMERIS_TYPE. Older sets say 1 to 3 for what is now 0. */
export function checkEphemerisType(type: string): void {
  if (type === "4") throw new InputError(SGP4_XP);
  if (/^[0-3]?$/.test(type)) return;
  throw new InputError(`ephemeris type ${quoted(type)} is not for SGP4. Use a set of type 0.`);
}

function checkRanges(set: MeanElements): void {
  const refuse = (what: string, range: string, value: number): never => {
    throw new InputError(`the ${what} must be ${range}, not ${value}.`);
  };
  if (!(set.meanMotionRevDay > 0 && set.meanMotionRevDay <= MAX_MEAN_MOTION_REV_DAY)) {
    refuse("mean motion", `above 0 and at most ${MAX_MEAN_MOTION_REV_DAY} rev/day`, set.meanMotionRevDay);
  }
  if (set.eccentricity < 0 || set.eccentricity >= 1)
    refuse("eccentricity", "from 0 to below 1", set.eccentricity);
  if (set.inclinationDeg < 0 || set.inclinationDeg > 180)
    refuse("inclination", "from 0° to 180°", set.inclinationDeg);
  const turn = "from -360° to 360°";
  if (Math.abs(set.raanDeg) > 360) refuse("right ascension of the node", turn, set.raanDeg);
  if (Math.abs(set.argPerigeeDeg) > 360) refuse("argument of perigee", turn, set.argPerigeeDeg);
  if (Math.abs(set.meanAnomalyDeg) > 360) refuse("mean anomaly", turn, set.meanAnomalyDeg);
}

export function idOf({ name, catalogNumber }: SatelliteIdentity): string | undefined {
  return name ?? catalogNumber?.toString();
}

/** Throws an InputError if the elements describe no orbit, or the satellite has no usable id. */
export function elementSetOf(identity: SatelliteIdentity, mean: MeanElements): ElementSet {
  const id = idOf(identity);
  if (id === undefined)
    throw new InputError("this record has neither a name nor a catalogue number. Add one.");
  if (id.length > MAX_NAME_LENGTH) {
    throw new InputError(`the name is over ${MAX_NAME_LENGTH} characters long. Shorten it.`);
  }
  if (/\p{Cc}/u.test(id)) throw new InputError("the name holds a control character. Remove it.");
  checkRanges(mean);
  const { catalogNumber } = identity;
  return catalogNumber === undefined ? { id, ...mean } : { id, catalogNumber, ...mean };
}

/** For example `fleet.tle:5: "SIRIUS-2": the checksum is …`. */
export function placed(file: string, entry: CatalogueEntry, message: string): string {
  const id = idOf(entry);
  return `${file}:${entry.line}: ${id === undefined ? "" : `${quoted(id)}: `}${message}`;
}
