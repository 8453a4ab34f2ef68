import { LIGHT_SPEED_KM_S } from "../orbit/earth.ts";
import { SECOND_MS } from "../time/units.ts";
import { type Place, placeOf } from "./ground.ts";
import { JOIN_COST, type LoopPaths, type Outage, type RouteRules } from "./loop-paths.ts";
import type { SightCell, Spot } from "./sight-cells.ts";

/** Two places at sea level and an instant, which the router can be asked about. */
export interface RouteCase {
  readonly from: Place;
  readonly to: Place;
  readonly timeMs: number;
  readonly out: Outage | null;
}

/** The worst over all pairs of places that have a route. */
export interface RouteBounds {
  readonly loops: number;
  readonly spaceHops: number;
  readonly interLoopLinks: number;
  readonly slowest: (RouteCase & { readonly delayMs: number }) | null;
  /** Two places that each see a loop and yet have no route, if there are any. */
  readonly cut: RouteCase | null;
}

/** The network at one instant, with at most one thing out. */
export interface NetworkState {
  readonly timeMs: number;
  readonly out: Outage | null;
  readonly paths: LoopPaths;
}

const SAME_MS = 0.01;
const NO_ROUTES: RouteBounds = { loops: 0, spaceHops: 0, interLoopLinks: 0, slowest: null, cut: null };

/** The best route between a place in each of two cells, given the ranges of both to their loops. */
export function bestRoute(
  { count, costs, gateways }: LoopPaths,
  from: SightCell,
  upKm: readonly number[],
  to: SightCell,
  downKm: readonly number[],
): { cost: number; gateways: number } {
  const best = { cost: Infinity, gateways: 0 };
  for (let first = 0; first < upKm.length; first++) {
    for (let last = 0; last < downKm.length; last++) {
      const path = (from.loops[first] ?? 0) * count + (to.loops[last] ?? 0);
      const cost = (upKm[first] ?? 0) + (costs[path] ?? 0) + (downKm[last] ?? 0);
      if (cost >= best.cost) continue;
      best.cost = cost;
      best.gateways = gateways[path] ?? 0;
    }
  }
  return best;
}

/** Records the worst of the routes that are passed to `consider`. */
export class WorstSoFar {
  readonly bounds: { -readonly [Key in keyof RouteBounds]: RouteBounds[Key] };
  readonly #rules: RouteRules;

  constructor(rules: RouteRules, start = NO_ROUTES) {
    this.#rules = rules;
    this.bounds = { ...start };
  }

  couldBeBeatenByOneLoop(pathKm: number): boolean {
    return this.#delayMs(pathKm, 0) > (this.bounds.slowest?.delayMs ?? 0);
  }

  /** Considers the routes between every place of one cell and every place of another. */
  consider({ timeMs, out, paths }: NetworkState, from: SightCell, to: SightCell): void {
    const { bounds } = this;
    const bound = bestRoute(paths, from, from.farthestKm, to, to.farthestKm);
    if (bound.cost === Infinity) {
      if (bounds.cut) return;
      const [start, end] = [from.spots[0], to.spots[0]];
      if (start && end) bounds.cut = { from: placeOf(start.up), to: placeOf(end.up), timeMs, out };
      return;
    }
    const joins = Math.floor(bound.cost / JOIN_COST);
    bounds.loops = Math.max(bounds.loops, joins + 1);
    bounds.spaceHops = Math.max(bounds.spaceHops, bound.gateways + 1);
    bounds.interLoopLinks = Math.max(bounds.interLoopLinks, joins - bound.gateways);
    let toBeatMs = (bounds.slowest?.delayMs ?? 0) + SAME_MS;
    if (this.#delayMs(bound.cost, joins) <= toBeatMs) return;

    let ends: [Spot, Spot, number] | undefined;
    for (const start of from.spots) {
      const boundFromStart = bestRoute(paths, from, start.rangesKm, to, to.farthestKm);
      if (this.#delayMs(boundFromStart.cost, joins) <= toBeatMs) continue;
      for (const end of to.spots) {
        const { cost, gateways } = bestRoute(paths, from, start.rangesKm, to, end.rangesKm);
        const delayMs = this.#delayMs(cost, gateways);
        if (delayMs > toBeatMs) [ends, toBeatMs] = [[start, end, delayMs], delayMs + SAME_MS];
      }
    }
    if (ends)
      bounds.slowest = { delayMs: ends[2], from: placeOf(ends[0].up), to: placeOf(ends[1].up), timeMs, out };
  }

  #delayMs(cost: number, gateways: number): number {
    const joins = Math.floor(cost / JOIN_COST);
    const { satelliteProcessingMs, gatewayProcessingMs } = this.#rules;
    const flightMs = ((cost - joins * JOIN_COST) / LIGHT_SPEED_KM_S) * SECOND_MS;
    return flightMs + (joins + 1) * satelliteProcessingMs + gateways * gatewayProcessingMs;
  }
}
