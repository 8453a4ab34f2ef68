import { type Constellation, holderOf } from "./constellation.ts";
import { positionOf, type Site } from "./earth.ts";
import type { State } from "./states.ts";
import { dot, length, RAD_PER_DEG, subtract, unit, type Vector } from "./vector.ts";

/** A site with its local axes worked out once. */
export interface Observer {
  readonly positionKm: Vector;
  readonly east: Vector;
  readonly north: Vector;
  readonly up: Vector;
}

export interface Direction {
  /** Clockwise from north, in [0°, 360°). At a pole, north is taken along the site's own meridian. */
  readonly azimuthDeg: number;
  /** Geometric: without refraction. */
  readonly elevationDeg: number;
}

export interface Look extends Direction {
  readonly rangeKm: number;
  /** Positive while the satellite recedes. */
  readonly rangeRateKmS: number;
}

export function observerAt(site: Site): Observer {
  const [sinLat, cosLat] = [Math.sin(site.latDeg * RAD_PER_DEG), Math.cos(site.latDeg * RAD_PER_DEG)];
  const [sinLon, cosLon] = [Math.sin(site.lonDeg * RAD_PER_DEG), Math.cos(site.lonDeg * RAD_PER_DEG)];
  return {
    positionKm: positionOf(site),
    east: { x: -sinLon, y: cosLon, z: 0 },
    north: { x: -sinLat * cosLon, y: -sinLat * sinLon, z: cosLat },
    up: { x: cosLat * cosLon, y: cosLat * sinLon, z: sinLat },
  };
}

/** The Earth-fixed unit vector from an observer to a position. */
export function sightLine(observer: Observer, positionKm: Vector): Vector {
  return unit(subtract(positionKm, observer.positionKm));
}

/** Azimuth and elevation of an Earth-fixed direction, which need not be a unit vector. */
export function directionOf(observer: Observer, line: Vector): Direction {
  const east = dot(line, observer.east);
  const north = dot(line, observer.north);
  return {
    azimuthDeg: (Math.atan2(east, north) / RAD_PER_DEG + 360) % 360,
    elevationDeg: Math.atan2(dot(line, observer.up), Math.sqrt(east * east + north * north)) / RAD_PER_DEG,
  };
}

export function lookAt(observer: Observer, state: State): Look {
  const line = subtract(state.positionKm, observer.positionKm);
  const rangeKm = length(line);
  const { azimuthDeg, elevationDeg } = directionOf(observer, line);
  return { azimuthDeg, elevationDeg, rangeKm, rangeRateKmS: dot(line, state.velocityKmS) / rangeKm };
}

/** Where a loop's holder is in an observer's sky. All but `loop` is null while nobody holds it. */
export type LoopLook = { readonly loop: string } & (
  | ({ readonly satellite: string } & Look)
  | Record<"satellite" | keyof Look, null>
);

const NOBODY = { satellite: null, azimuthDeg: null, elevationDeg: null, rangeKm: null, rangeRateKmS: null };

/** Every loop, also below the horizon. */
export function loopLooksAt(constellation: Constellation, observer: Observer, timeMs: number): LoopLook[] {
  return constellation.loops.map(({ id: loop }) => {
    const satellite = holderOf(constellation, loop, timeMs);
    const state = satellite && constellation.stateOf(satellite, timeMs);
    return state ? { loop, satellite, ...lookAt(observer, state) } : { loop, ...NOBODY };
  });
}
