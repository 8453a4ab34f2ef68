import { InputError } from "../errors/input-error.ts";
import {
  type Holder,
  JOIN_COST,
  type Join,
  joinsOf,
  type LoopPaths,
  loopPaths,
  type RoutePlan,
  type RouteRules,
} from "./loop-paths.ts";
import { bestRoute, type RouteBounds, WorstSoFar } from "./route-bounds.ts";
import { type SightCell, sightCells } from "./sight-cells.ts";
import type { Survey } from "./survey.ts";

export interface WorstRoutes {
  /** False if some place at some time can use no loop. The figures leave such places out. */
  readonly everyPlaceServed: boolean;
  readonly intact: RouteBounds;
  /** The worst with any one gateway or link out. */
  readonly oneOut: RouteBounds;
}

/** The work grows with about the fifth power of the loops. */
export const MAX_ROUTED_LOOPS = 16;
/** Every `STRIDE`-th instant of the survey is examined. The search then zooms in on the slowest route's time. */
const STRIDE = 3;
const ZOOMS = 7;

interface Instant {
  readonly timeMs: number;
  readonly holders: readonly Holder[];
  readonly cells: readonly SightCell[];
}

interface CellPair {
  readonly from: SightCell;
  readonly to: SightCell;
}

type Check = (instant: Instant, joins: readonly Join[], intact: LoopPaths, worst: WorstSoFar) => void;

const checkIntact: Check = ({ timeMs, cells }, _joins, paths, worst) => {
  const intact = { timeMs, out: null, paths };
  let farthestKm = -Infinity;
  for (const cell of cells) for (const km of cell.farthestKm) farthestKm = Math.max(farthestKm, km);
  const oneLoopMatters = worst.couldBeBeatenByOneLoop(2 * farthestKm);
  for (const from of cells) {
    for (const to of cells) {
      if (to.bits >= from.bits && (oneLoopMatters || !(to.bits & from.bits)))
        worst.consider(intact, from, to);
    }
  }
};

/** For each path between two loops, the pairs of cells in which some places may route over it. */
function usersOfPaths(cells: readonly SightCell[], paths: LoopPaths): CellPair[][] {
  const { count, costs } = paths;
  const users = Array.from(costs, (): CellPair[] => []);
  for (const from of cells) {
    for (const to of cells) {
      // Places that share a loop need no path.
      if (to.bits <= from.bits || to.bits & from.bits) continue;
      const pair = { from, to };
      const atMost = bestRoute(paths, from, from.farthestKm, to, to.farthestKm).cost;
      for (let first = 0; first < from.loops.length; first++) {
        for (let last = 0; last < to.loops.length; last++) {
          const path = (from.loops[first] ?? 0) * count + (to.loops[last] ?? 0);
          const atLeast = (from.nearestKm[first] ?? 0) + (costs[path] ?? 0) + (to.nearestKm[last] ?? 0);
          if (atLeast <= atMost) users[path]?.push(pair);
        }
      }
    }
  }
  return users;
}

const checkOutages: Check = ({ timeMs, cells }, joins, intact, worst) => {
  const users = usersOfPaths(cells, intact);
  const used = joins.filter(({ a, b, km }) => JOIN_COST + km === intact.costs[a * intact.count + b]);
  for (const out of new Set(used.map(({ via }) => via))) {
    const broken = { timeMs, out, paths: loopPaths(intact.count, joins, out) };
    broken.paths.costs.forEach((cost, path) => {
      if (cost === intact.costs[path]) return;
      for (const { from, to } of users[path] ?? []) worst.consider(broken, from, to);
    });
  }
};

/** For each plan, the most hops and the longest delay between any two places on WGS-84, by the router's rules. */
export function worstRoutes<Plan extends RoutePlan>(
  survey: Survey,
  plans: readonly Plan[],
  rules: RouteRules,
): (Plan & WorstRoutes)[] {
  const { loops, timesMs, fromMs, toMs } = survey;
  if (loops.length > MAX_ROUTED_LOOPS) {
    throw new InputError(`Routes are analysed for at most ${MAX_ROUTED_LOOPS} loops, not ${loops.length}.`);
  }
  let everyPlaceServed = true;
  // The searches often close in on the same instant.
  const known = new Map<number, Instant>();
  const instantAt = (timeMs: number): Instant => {
    const seen = known.get(timeMs);
    if (seen) return seen;
    const holders = loops.flatMap(({ id, holderAt }, loop) => {
      const pointKm = holderAt(timeMs)?.positionKm;
      return pointKm ? { id, loop, pointKm } : [];
    });
    const cells = sightCells(holders, rules.minElevationDeg);
    if (cells.some(({ bits }) => bits === 0)) everyPlaceServed = false;
    const instant = { timeMs, holders, cells: cells.filter(({ bits }) => bits !== 0) };
    known.set(timeMs, instant);
    return instant;
  };
  const handoversMs = new Set(loops.flatMap(({ passes }) => passes.map(({ entryMs }) => entryMs)));
  const instants = timesMs
    .filter((timeMs, at) => at % STRIDE === 0 || handoversMs.has(timeMs))
    .map(instantAt);

  const search = (check: Check, plan: RoutePlan, start?: RouteBounds): RouteBounds => {
    const worst = new WorstSoFar(rules, start);
    const examineAt = (instant: Instant): void => {
      const joins = joinsOf(instant.holders, plan, rules);
      check(instant, joins, loopPaths(loops.length, joins), worst);
    };
    for (const instant of instants) examineAt(instant);
    for (let zoom = 1; zoom <= ZOOMS; zoom++) {
      const stepMs = Math.round((toMs - fromMs) / instants.length / 2 ** zoom);
      const slowestMs = worst.bounds.slowest?.timeMs ?? fromMs;
      for (const timeMs of [slowestMs - stepMs, slowestMs + stepMs]) {
        if (timeMs >= fromMs && timeMs <= toMs) examineAt(instantAt(timeMs));
      }
    }
    return worst.bounds;
  };
  const results = plans.map((plan) => {
    const intact = search(checkIntact, plan);
    return { ...plan, intact, oneOut: search(checkOutages, plan, intact) };
  });
  return results.map((result) => ({ ...result, everyPlaceServed }));
}
