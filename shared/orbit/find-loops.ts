import { SECOND_MS } from "../time/units.ts";
import type { Propagator } from "./constellation.ts";
import { wrapLongitudeDeg } from "./earth.ts";
import { type FleetSatellite, periodMsOf, repeatSOf } from "./fleet-constellation.ts";
import { DEFAULT_WITHIN_DEG, type FleetLoop, sideOf } from "./fleet-loop.ts";
import { type HalfOrbit, halfOrbitFinder, SAMPLES_PER_ORBIT } from "./half-orbits.ts";
import { osculatingHalfOrbit } from "./osculating.ts";

type Hemisphere = FleetLoop["hemisphere"];

/** The farthest point of one half orbit. */
export interface Apex {
  readonly satellite: string;
  readonly latDeg: number;
  readonly lonDeg: number;
  /** The share of its orbit that the satellite spends on this half. */
  readonly share: number;
}

/** Apexes that follow each other in longitude. `lonDeg` is the middle, and may lie outside ±180°. */
interface Cluster {
  readonly satellites: ReadonlySet<string>;
  readonly lonDeg: number;
  readonly halfWidthDeg: number;
}

/** Nearer to the equator, the usual limit towards the GSO arc would keep a loop dark. */
const LEAST_LATITUDE_DEG = 15;
/** The half around perigee is flown through, not lingered in. A near-circular orbit lingers in both. */
const LEAST_SHARE = 0.48;
/** A stretch of longitude this wide without an apex parts two loops. */
const PARTING_DEG = 25;
/** Wider than this, the passes do not stand at one place. */
const WIDEST_LOOP_DEG = 120;
const DRIFT_ROOM_DEG = 5;
const FASTEST_LINGERING_REV_DAY = 8;

/** A satellite in a low orbit lingers nowhere, so its passes form no loops. */
export function canLinger({ meanMotionRevDay }: FleetSatellite): boolean {
  return meanMotionRevDay <= FASTEST_LINGERING_REV_DAY;
}

/** The apexes that a satellite has in one repeat of its ground track from `fromMs` on. */
export function apexesOf(propagator: Propagator, satellite: FleetSatellite, fromMs: number): Apex[] {
  const { id } = satellite;
  const periodMs = periodMsOf(satellite);
  const halfOrbitAt = halfOrbitFinder(propagator, id, periodMs);
  const toMs = fromMs + Math.max(periodMs, repeatSOf([satellite]) * SECOND_MS);
  const apexes: Apex[] = [];
  let last: HalfOrbit | undefined;
  for (let timeMs = fromMs; timeMs <= toMs; timeMs += periodMs / SAMPLES_PER_ORBIT) {
    const state = timeMs > (last?.toMs ?? -Infinity) && propagator.stateOf(id, timeMs);
    const halfOrbit = state && halfOrbitAt(timeMs, state);
    if (!halfOrbit || halfOrbit === last) continue;
    last = halfOrbit;
    const share = osculatingHalfOrbit(state).durationMs / periodMs;
    apexes.push({ satellite: id, latDeg: halfOrbit.latDeg, lonDeg: halfOrbit.lonDeg, share });
  }
  return apexes;
}

/** From west to east. Undefined if the apexes lie all round the Earth. */
function clustersOf(apexes: readonly Apex[]): Cluster[] | undefined {
  const sorted = apexes.toSorted((a, b) => a.lonDeg - b.lonDeg);
  const lonAt = (index: number): number =>
    (sorted.at(index % sorted.length)?.lonDeg ?? 0) + 360 * Math.floor(index / sorted.length);
  const starts = [...sorted.keys()].filter((index) => lonAt(index) - lonAt(index - 1) > PARTING_DEG);
  const clusters = starts.map((start, at) => {
    const end = starts[at + 1] ?? (starts[0] ?? 0) + sorted.length;
    const halfWidthDeg = (lonAt(end - 1) - lonAt(start)) / 2;
    const satellites = new Set([...sorted, ...sorted].slice(start, end).map(({ satellite }) => satellite));
    return { satellites, lonDeg: Math.round(lonAt(start) + halfWidthDeg), halfWidthDeg };
  });
  const isRing = starts.length === 0 && sorted.length > 0;
  return isRing || clusters.some(({ halfWidthDeg }) => 2 * halfWidthDeg > WIDEST_LOOP_DEG)
    ? undefined
    : clusters;
}

/** The usual range, or more for a wide loop, but never past the middle of the free stretch to a neighbour. */
function withinDegOf(cluster: Cluster, all: readonly Cluster[]): number {
  const { lonDeg, halfWidthDeg } = cluster;
  const roomsDeg = all
    .filter((other) => other !== cluster)
    .map(
      (other) => (Math.abs(wrapLongitudeDeg(other.lonDeg - lonDeg)) + halfWidthDeg - other.halfWidthDeg) / 2,
    );
  return Math.floor(Math.min(Math.max(DEFAULT_WITHIN_DEG, halfWidthDeg + DRIFT_ROOM_DEG), ...roomsDeg));
}

/**
 * The places at which satellites linger, as loops: the northern ones from west to east, then the southern.
 * With `only`, all places of that hemisphere, however briefly they are visited. Undefined if the passes do
 * not stand at fixed places.
 */
export function findLoops(apexes: readonly Apex[], only?: Hemisphere): FleetLoop[] | undefined {
  const order = [...new Set(apexes.map(({ satellite }) => satellite))];
  const loops: FleetLoop[] = [];
  for (const hemisphere of only ? [only] : (["north", "south"] as const)) {
    const side = sideOf({ hemisphere });
    const clusters = clustersOf(
      apexes.filter(
        ({ latDeg, share }) => latDeg * side >= LEAST_LATITUDE_DEG && (only || share >= LEAST_SHARE),
      ),
    );
    if (!clusters) return undefined;
    for (const cluster of clusters.toSorted(
      (a, b) => wrapLongitudeDeg(a.lonDeg) - wrapLongitudeDeg(b.lonDeg),
    )) {
      loops.push({
        id: `L${loops.length + 1}`,
        hemisphere,
        satellites: order.filter((satellite) => cluster.satellites.has(satellite)),
        lonDeg: wrapLongitudeDeg(cluster.lonDeg) || 0,
        withinDeg: withinDegOf(cluster, clusters),
      });
    }
  }
  return loops;
}
