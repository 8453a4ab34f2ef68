import { createRequire } from "node:module";
import type * as Astronomy from "astronomy-engine";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { State } from "../../../shared/orbit/states.ts";
import { fromInertial, J2000_MS, smoothSiderealAngleRad, toInertial } from "../../../shared/orbit/teme.ts";
import { add, cross, RAD_PER_DEG, scale, type Vector } from "../../../shared/orbit/vector.ts";
import { DAY_MS } from "../../../shared/time/units.ts";

export type Frame = "EME2000" | "GCRF" | "TEME" | "ITRF";

/** How the Earth stands at one instant. */
export interface Orientation {
  /** Counted as Date counts UTC. */
  readonly ut1Ms: number;
  readonly poleXArcsec: number;
  readonly poleYArcsec: number;
}

/** About the Earth's centre, the ICRF is the GCRF. The ITRF's realisations differ by centimetres. */
const SPELLINGS: readonly (readonly [Frame, RegExp])[] = [
  ["EME2000", /^(EME|J|EMEJ)2000$/],
  ["GCRF", /^(GCR[FS]|ICR[FS])\d?$/],
  ["TEME", /^TEME(OFDATE)?$/],
  ["ITRF", /^((ITR[FS]?|IG[SBC]|SLRF?|GTRF)(\d\d|\d{4})?|WGS84|ECE?F)$/],
];

const RAD_PER_HOUR = Math.PI / 12;
const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;
/** From the GCRF to EME2000: η₀, −ξ₀ and −dα₀ of the IERS Conventions (2010), chapter 5. */
const FRAME_BIAS_ARCSEC: Vector = { x: -0.0068192, y: 0.016617, z: 0.0146 };

let astronomy: typeof Astronomy | undefined;

/** Throws an InputError for a frame that is not read. */
export function frameNamed(name: string): Frame {
  const plain = name.toUpperCase().replace(/[-_ ]/g, "");
  const [frame] = SPELLINGS.find(([, spelling]) => spelling.test(plain)) ?? [];
  if (frame) return frame;
  throw new InputError(`the frame ${quoted(name)} is not read. Use EME2000, GCRF, ICRF, TEME or ITRF.`);
}

function turned({ positionKm, velocityKmS }: State, turn: (vector: Vector) => Vector): State {
  return { positionKm: turn(positionKm), velocityKmS: turn(velocityKmS) };
}

/** Turns by less than an arcsecond about each axis, for which the first order is good to 1 mm in a high orbit. */
function tilted(state: State, anglesArcsec: Vector): State {
  const anglesRad = scale(anglesArcsec, RAD_PER_ARCSEC);
  return turned(state, (vector) => add(vector, cross(anglesRad, vector)));
}

/** Apparent sidereal time, and the nutation and precession that lead to or from the true equator of date. */
function equatorOfDate(
  ut1Ms: number,
  rotationName: "Rotation_EQD_EQJ" | "Rotation_EQJ_EQD",
): { angleRad: number; turn: (vector: Vector) => Vector } {
  // The library is loaded on first use, since most runs need no inertial frame.
  const library: typeof Astronomy = astronomy ?? createRequire(import.meta.url)("astronomy-engine");
  astronomy = library;
  const time = library.MakeTime((ut1Ms - J2000_MS) / DAY_MS);
  const rotation = library[rotationName](time);
  return {
    angleRad: library.SiderealTime(time) * RAD_PER_HOUR,
    turn: ({ x, y, z }) => library.RotateVector(rotation, new library.Vector(x, y, z, time)),
  };
}

/** An Earth-fixed state in the frame of the mean equator and equinox of J2000, with UT1 as UTC and no polar motion. */
export function toEme2000(state: State, timeMs: number): State {
  const { angleRad, turn } = equatorOfDate(timeMs, "Rotation_EQD_EQJ");
  return turned(toInertial(state, angleRad), turn);
}

function fromEme2000(state: State, ut1Ms: number): State {
  const { angleRad, turn } = equatorOfDate(ut1Ms, "Rotation_EQJ_EQD");
  return fromInertial(turned(state, turn), angleRad);
}

export function toEarthFixed(state: State, frame: Frame, orientation: Orientation): State {
  if (frame === "ITRF") return state;
  const { ut1Ms, poleXArcsec, poleYArcsec } = orientation;
  const aboutSpinAxis =
    frame === "TEME"
      ? fromInertial(state, smoothSiderealAngleRad(ut1Ms))
      : fromEme2000(frame === "GCRF" ? tilted(state, FRAME_BIAS_ARCSEC) : state, ut1Ms);
  return tilted(aboutSpinAxis, { x: poleYArcsec, y: poleXArcsec, z: 0 });
}
