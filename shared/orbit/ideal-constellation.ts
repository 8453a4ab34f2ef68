import { SECOND_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import type { Design } from "./design.ts";
import { EARTH_RATE_RAD_S, SIDEREAL_DAY_S } from "./earth.ts";
import { type FleetStates, type State, stateIn, VALUES_PER_STATE } from "./states.ts";
import { RAD_PER_DEG } from "./vector.ts";

/** A design's passes, in closed form: no search, and no error that grows with the time from the epoch. */
function idealPasses(design: Design, epochMs: number, id: string, fromMs: number, toMs: number): Pass[] {
  const loop = design.loops.find((candidate) => candidate.id === id);
  if (!loop) throw new RangeError(`There is no loop ${id}.`);
  const { n, satellitesPerTrack: perTrack } = design;
  const dwellMs = design.dwellS * SECOND_MS;
  // Every entry is a whole number of these parts from the epoch, so simultaneous ones are exactly equal.
  const partMs = dwellMs / (4 * n);
  const firstPart = (1 + 2 * loop.apex) * perTrack - 2 * n;
  const entryMs = (turn: number): number => Math.round(epochMs + (firstPart + 4 * n * turn) * partMs);

  const passes: Pass[] = [];
  for (let turn = Math.floor((fromMs - entryMs(0)) / dwellMs) - 1; entryMs(turn) <= toMs; turn++) {
    if (entryMs(turn + 1) <= fromMs) continue;
    const slot = ((-turn % perTrack) + perTrack) % perTrack;
    const satellite = `S${loop.track * perTrack + slot + 1}`;
    passes.push({ loop: id, satellite, entryMs: entryMs(turn), exitMs: entryMs(turn + 1) });
  }
  return passes;
}

/** Flies a design on unperturbed circular orbits. */
export function idealConstellation(design: Design, epochMs: number): Constellation {
  const { radiusKm, satellites } = design;
  const repeatS = (design.n + 1) * SIDEREAL_DAY_S;
  const meanMotion = (2 * Math.PI) / design.periodS;
  const speedKmS = radiusKm * meanMotion;
  const cosI = Math.cos(design.inclinationDeg * RAD_PER_DEG);
  const sinI = Math.sin(design.inclinationDeg * RAD_PER_DEG);
  const orbits = satellites.map(({ nodeLonDeg, meanAnomalyDeg }) => ({
    anomaly: meanAnomalyDeg * RAD_PER_DEG,
    // The Earth has turned since the satellite crossed its node.
    node: (nodeLonDeg - (meanAnomalyDeg * (design.n + 1)) / design.n) * RAD_PER_DEG,
  }));
  const orbitsById = new Map(satellites.map(({ id }, index) => [id, orbits[index]]));

  function write(
    values: number[],
    at: number,
    orbit: { anomaly: number; node: number },
    timeMs: number,
  ): void {
    const elapsedS = ((timeMs - epochMs) / SECOND_MS) % repeatS;
    const cosU = Math.cos(orbit.anomaly + meanMotion * elapsedS);
    const sinU = Math.sin(orbit.anomaly + meanMotion * elapsedS);
    const cosNode = Math.cos(orbit.node - EARTH_RATE_RAD_S * elapsedS);
    const sinNode = Math.sin(orbit.node - EARTH_RATE_RAD_S * elapsedS);
    const x = radiusKm * (cosU * cosNode - sinU * cosI * sinNode);
    const y = radiusKm * (cosU * sinNode + sinU * cosI * cosNode);
    values[at] = x;
    values[at + 1] = y;
    values[at + 2] = radiusKm * sinU * sinI;
    values[at + 3] = speedKmS * (-sinU * cosNode - cosU * cosI * sinNode) + EARTH_RATE_RAD_S * y;
    values[at + 4] = speedKmS * (-sinU * sinNode + cosU * cosI * cosNode) - EARTH_RATE_RAD_S * x;
    values[at + 5] = speedKmS * cosU * sinI;
  }

  return {
    satellites: satellites.map(({ id }) => id),
    loops: design.loops.map(({ id, apexLatDeg, apexLonDeg }) => ({ id, apexLatDeg, apexLonDeg })),
    dwellS: design.dwellS,
    repeatS,
    statesAt(timeMs: number): FleetStates {
      const values = new Array<number>(orbits.length * VALUES_PER_STATE);
      let at = 0;
      for (const orbit of orbits) {
        write(values, at, orbit, timeMs);
        at += VALUES_PER_STATE;
      }
      return { timeMs, values };
    },
    stateOf(satellite: string, timeMs: number): State | undefined {
      const orbit = orbitsById.get(satellite);
      if (!orbit) throw new RangeError(`There is no satellite ${satellite}.`);
      const values: number[] = [];
      write(values, 0, orbit, timeMs);
      return stateIn(values, 0);
    },
    passesOf: (loop, fromMs, toMs) => idealPasses(design, epochMs, loop, fromMs, toMs),
  };
}
