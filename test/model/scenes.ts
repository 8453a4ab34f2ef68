import { sceneFrom } from "../../server/input/configs/load-config.ts";
import type { Pass } from "../../shared/orbit/constellation.ts";
import { SIDEREAL_DAY_S } from "../../shared/orbit/earth.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import { DAY_MS, SECOND_MS } from "../../shared/time/units.ts";

/** A gateway that always sees L1, the northern of the two loops. */
export const STATION = "Alert";
export const LOOPS = ["L1", "L2"];
/** Those that every scene has. S5 follows S1 in a loop of `five`, and S2 goes before it. */
export const SATELLITES = ["S1", "S2", "S3", "S4", "S5"];

const gateway = { name: STATION, latDeg: 82.5, lonDeg: -62.3, role: "gateway" };
const terminal = { name: "Svalbard", latDeg: 78.2, lonDeg: 15.4 };

function scene(name: string, satellites: number, more: object): Scene {
  const constellation = { n: 1, loopHours: 48 / satellites, trackLongitudesDeg: [0] };
  return { ...sceneFrom({ constellation, tickS: 4 * 3600, stations: [gateway], ...more }), name };
}

/** The smallest designs that there are, sampled as seldom as is useful. */
export const SCENES = {
  five: scene("five", 5, {}),
  six: scene("six", 6, { handover: { policy: "make-before-break", overlapS: 20 } }),
  stationless: scene("stationless", 5, {
    stations: [],
    handover: { policy: "break-before-make", guardS: 20 },
  }),
  routed: scene("routed", 5, {
    stations: [gateway, terminal],
    services: [{ name: "arctic", from: STATION, to: terminal.name }],
    safety: { autoCover: true },
  }),
};
export type SceneName = keyof typeof SCENES;

export const EPOCH_MS = SCENES.five.epochMs;
/** The most by which any policy of a sequence lets a window stand out from its pass. */
export const MARGIN_MS = 10_000;

const constellations = new Map(
  Object.values(SCENES).map(({ name, orbits }) => [name, createConstellation(orbits)]),
);

export function constellationOf({ name }: Pick<Scene, "name">) {
  const constellation = constellations.get(name);
  if (!constellation) throw new Error(`There is no scene ${name}.`);
  return constellation;
}

/** In these designs a satellite spends a sidereal day on each side of the equator, with its pass in the middle. */
const HALF_SIDE_MS = (SIDEREAL_DAY_S * SECOND_MS) / 2;
const distanceMs = ({ entryMs, exitMs }: Pass, timeMs: number) => Math.abs((entryMs + exitMs) / 2 - timeMs);
const lastFound = new Map<string, Pass>();

/** The satellite's pass on the side of the equator that it is on: under way, just over, or about to begin. */
export function nearestPass(scene: Pick<Scene, "name">, satellite: string, timeMs: number) {
  const key = scene.name + satellite;
  const known = lastFound.get(key);
  if (known && distanceMs(known, timeMs) < HALF_SIDE_MS - SECOND_MS) return known;
  const constellation = constellationOf(scene);
  const pass = LOOPS.flatMap((loop) => constellation.passesOf(loop, timeMs - DAY_MS, timeMs + DAY_MS))
    .filter((candidate) => candidate.satellite === satellite)
    .reduce((a, b) => (distanceMs(a, timeMs) <= distanceMs(b, timeMs) ? a : b));
  lastFound.set(key, pass);
  return pass;
}

/** A satellite's nearest pass. For the station, the pass that is under way in its loop. */
export function passOf(scene: Scene, device: string, timeMs: number) {
  return device === STATION
    ? constellationOf(scene).passesOf("L1", timeMs, timeMs)[0]
    : nearestPass(scene, device, timeMs);
}

export function hasDevice(scene: Scene, device: string) {
  return device !== STATION || scene.stations.length > 0;
}

/** Whether an instant lies in a pass that is widened at each end by `byMs`, or narrowed if that is negative. */
export function isWithin({ entryMs, exitMs }: Pass, timeMs: number, byMs = 0) {
  return entryMs - byMs <= timeMs && timeMs < exitMs + byMs;
}
