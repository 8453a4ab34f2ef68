import { z } from "zod";
import type { Interval } from "../time/interval.ts";
import { SECOND_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import { type Design, type DesignAtEpoch, type DesignLoop, deriveDesign, nodeAtEpochDeg } from "./design.ts";
import { designCandidates } from "./design-candidates.ts";
import { SIDEREAL_DAY_S, siteOf, wrapLongitudeDeg } from "./earth.ts";
import type { MeanOrbit } from "./element-set.ts";
import { keplerPropagator } from "./kepler-propagator.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { findRise } from "./root.ts";
import { siderealAngleRad } from "./teme.ts";
import { RAD_PER_DEG } from "./vector.ts";

export const idealSchema = z.object({
  kind: z.literal("ideal"),
  epochMs: z.number(),
  n: z.int(),
  loopHours: z.number(),
  trackLongitudesDeg: z.array(z.number()),
  separation: z
    .object({ minKm: z.number(), eccentricity: z.number() })
    .optional()
    .describe("Every orbit has this eccentricity, with perigee at the ascending node. Default: circles."),
});

/** A design's passes, in closed form: no search, and no error that grows with the time from the epoch. */
function idealPasses(design: Design, epochMs: number, loop: DesignLoop, { fromMs, toMs }: Interval): Pass[] {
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
    passes.push({ loop: loop.id, satellite, entryMs: entryMs(turn), exitMs: entryMs(turn + 1) });
  }
  return passes;
}

/** How much earlier than on a circle a satellite reaches its northern apex. It is equally late at the southern. */
function apexLeadMs({ periodS }: Design, eccentricity: number): number {
  const anomaly = Math.acos(eccentricity);
  const meanAnomaly = anomaly - eccentricity * Math.sin(anomaly);
  return (0.25 - meanAnomaly / (2 * Math.PI)) * periodS * SECOND_MS;
}

export function idealConstellation(design: Design, epochMs: number, eccentricity = 0): Constellation {
  const propagator = keplerPropagator(design, epochMs, eccentricity);

  /** How much later than on circles a loop changes hands. It is the same at every handover. */
  function handoverLagMs(loop: DesignLoop, apexLagMs: number): number {
    const dwellMs = design.dwellS * SECOND_MS;
    const twoDwells = { fromMs: epochMs, toMs: epochMs + 2 * dwellMs };
    const [outgoing, incoming] = idealPasses(design, epochMs, loop, twoDwells);
    if (!outgoing || !incoming) return apexLagMs;
    const polewardDeg = ({ satellite }: Pass, lagMs: number): number => {
      const state = propagator.stateOf(satellite, incoming.entryMs + lagMs);
      return state ? siteOf(state.positionKm).latDeg * Math.sign(loop.apexLatDeg) : Number.NaN;
    };
    const leadDeg = (lagMs: number): number => polewardDeg(incoming, lagMs) - polewardDeg(outgoing, lagMs);
    return findRise(leadDeg, apexLagMs - dwellMs / 2, apexLagMs + dwellMs / 2, 0.01);
  }

  const leadMs = eccentricity === 0 ? 0 : apexLeadMs(design, eccentricity);
  const loops = new Map(
    design.loops.map((loop) => {
      const apexLagMs = -leadMs * Math.sign(loop.apexLatDeg);
      const lagMs = leadMs && handoverLagMs(loop, apexLagMs);
      // A satellite that comes late finds that the Earth has turned farther east.
      const apexLonDeg = wrapLongitudeDeg(loop.apexLonDeg - (360 * apexLagMs) / SECOND_MS / SIDEREAL_DAY_S);
      return [loop.id, { ...loop, apexLonDeg, lagMs }];
    }),
  );
  return {
    ...propagator,
    loops: [...loops.values()].map(({ id, apexLatDeg, apexLonDeg }) => ({ id, apexLatDeg, apexLonDeg })),
    dwellS: design.dwellS,
    repeatS: (design.n + 1) * SIDEREAL_DAY_S,
    passesOf(id: string, fromMs: number, toMs: number): Pass[] {
      const loop = loops.get(id);
      if (!loop) throw new RangeError(`There is no loop ${id}.`);
      return idealPasses(design, epochMs + loop.lagMs, loop, { fromMs, toMs });
    },
    candidates: designCandidates(design, epochMs, propagator),
  };
}

function idealMeanOrbits(design: Design, epochMs: number, eccentricity = 0): MeanOrbit[] {
  return design.satellites.map((satellite) => {
    const raanDeg = nodeAtEpochDeg(design, satellite) + siderealAngleRad(epochMs) / RAD_PER_DEG;
    const elements = {
      epochMs,
      semiMajorAxisKm: design.radiusKm,
      eccentricity,
      inclinationDeg: design.inclinationDeg,
      raanDeg: raanDeg - 360 * Math.floor(raanDeg / 360),
      argPerigeeDeg: 0,
      meanAnomalyDeg: satellite.meanAnomalyDeg,
    };
    return { id: satellite.id, periodS: design.periodS, elements };
  });
}

/** A design on unperturbed orbits: circles, or ellipses with perigee at the ascending node. */
export function idealSource(design: DesignAtEpoch): OrbitSource<never> {
  const { epochMs, separation } = design;
  return {
    model: "ideal",
    repeatsExactly: true,
    passesReachEquator: false,
    design,
    constellation: () => idealConstellation(deriveDesign(design), epochMs, separation?.eccentricity),
    meanOrbits: () => idealMeanOrbits(deriveDesign(design), epochMs, separation?.eccentricity),
  };
}
