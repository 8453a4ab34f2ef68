import { MakeTime, RotateVector, Rotation_EQD_EQJ, SiderealTime, Vector } from "astronomy-engine";
import type { State } from "../../../shared/orbit/states.ts";
import { toInertial } from "../../../shared/orbit/teme.ts";

const RAD_PER_HOUR = Math.PI / 12;

/**
 * An Earth-fixed state in the frame of the mean equator and equinox of J2000. Apparent sidereal time leads to
 * the true equator and equinox of date, and from there nutation and precession are undone.
 */
export function toEme2000(state: State, timeMs: number): State {
  const time = MakeTime(new Date(timeMs));
  const { positionKm, velocityKmS } = toInertial(state, SiderealTime(time) * RAD_PER_HOUR);
  const rotation = Rotation_EQD_EQJ(time);
  const turned = ({ x, y, z }: State["positionKm"]): Vector =>
    RotateVector(rotation, new Vector(x, y, z, time));
  return { positionKm: turned(positionKm), velocityKmS: turned(velocityKmS) };
}
