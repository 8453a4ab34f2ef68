import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { beamOf, type Viewpoint } from "./antenna-beam.ts";
import { passApex } from "./apex.ts";
import type { Constellation, Loop, Pass } from "./constellation.ts";
import { wrapLongitudeDeg } from "./earth.ts";
import { observerAt, sightLine } from "./look.ts";
import { angleDeg, distance } from "./vector.ts";

/** A loop's drift, measured over one repeat of its ground track. */
export interface DriftSample {
  /** Days after the start. */
  readonly day: number;
  /** Of the pass that has strayed the most: how far its apex lies east and north of the loop's own. */
  readonly eastDeg: number;
  readonly northDeg: number;
  /** The least and the greatest distance between the partners of a handover. Null without a handover. */
  readonly partnersKm: { readonly least: number; readonly most: number } | null;
}

export interface LoopDrift {
  readonly loop: string;
  /** A day on which nobody holds the loop is left out. */
  readonly samples: readonly DriftSample[];
  /** A fixed antenna under the apex, aimed once, at the start. Null if nobody holds the loop then. */
  readonly fixedBeam: {
    readonly widthDeg: number;
    /** The whole days until the holder is first outside it. Null if it stays inside up to the last sample. */
    readonly lostOnDay: number | null;
  } | null;
}

const SAMPLED_DAYS: readonly number[] = [0, 30, 365];
const LONGEST_ROUND_MS = 5 * DAY_MS;
const POINTS_PER_PASS = 8;

function partnersKmOf(constellation: Constellation, passes: readonly Pass[]): DriftSample["partnersKm"] {
  const distances = passes.flatMap(({ satellite, entryMs }, index) => {
    const outgoing = passes[index - 1];
    if (outgoing?.exitMs !== entryMs) return [];
    const [a, b] = [outgoing.satellite, satellite].map((id) => constellation.stateOf(id, entryMs));
    return a && b ? distance(a.positionKm, b.positionKm) : [];
  });
  return distances.length > 0 ? { least: Math.min(...distances), most: Math.max(...distances) } : null;
}

function sampleOf(site: Viewpoint, loop: Loop, startMs: number, day: number): DriftSample[] {
  const { constellation, observer } = site;
  const fromMs = startMs + day * DAY_MS;
  const roundMs = Math.min(constellation.repeatS * SECOND_MS, LONGEST_ROUND_MS);
  const passes = constellation.passesOf(loop.id, fromMs, fromMs + roundMs);
  const [strayed] = passes
    .flatMap((pass) => passApex(constellation, pass) ?? [])
    .map((apex) => ({ ...apex, offDeg: angleDeg(observer.up, observerAt(apex).up) }))
    .sort((a, b) => b.offDeg - a.offDeg);
  if (!strayed) return [];
  const eastDeg = wrapLongitudeDeg(strayed.lonDeg - loop.apexLonDeg);
  const northDeg = strayed.latDeg - loop.apexLatDeg;
  return [{ day, eastDeg, northDeg, partnersKm: partnersKmOf(constellation, passes) }];
}

function beamLossOf(site: Viewpoint, loop: string, startMs: number, days: number): LoopDrift["fixedBeam"] {
  const { constellation, observer } = site;
  if (constellation.passesOf(loop, startMs, startMs + DAY_MS).length === 0) return null;
  const { axis, widthDeg } = beamOf({ type: "fixed" }, site, loop, startMs);
  for (let day = 0; day <= days; day++) {
    const [fromMs, toMs] = [startMs + day * DAY_MS, startMs + (day + 1) * DAY_MS - 1];
    for (const { satellite, entryMs, exitMs } of constellation.passesOf(loop, fromMs, toMs)) {
      for (let point = 0; point <= POINTS_PER_PASS; point++) {
        const timeMs = entryMs + ((exitMs - entryMs) * point) / POINTS_PER_PASS;
        const state = constellation.stateOf(satellite, Math.min(Math.max(timeMs, fromMs), toMs));
        if (state && angleDeg(axis, sightLine(observer, state.positionKm)) > widthDeg / 2) {
          return { widthDeg, lostOnDay: day };
        }
      }
    }
  }
  return { widthDeg, lostOnDay: null };
}

/** How each loop wanders from `startMs` on, with no station-keeping. */
export function driftReport(constellation: Constellation, startMs: number, days = SAMPLED_DAYS): LoopDrift[] {
  return constellation.loops.map((loop) => {
    const observer = observerAt({ latDeg: loop.apexLatDeg, lonDeg: loop.apexLonDeg, altM: 0 });
    return {
      loop: loop.id,
      samples: days.flatMap((day) => sampleOf({ constellation, observer }, loop, startMs, day)),
      fixedBeam: beamLossOf({ constellation, observer }, loop.id, startMs, Math.max(...days)),
    };
  });
}
