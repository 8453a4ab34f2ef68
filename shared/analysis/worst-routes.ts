import { InputError } from "../errors/input-error.ts";
import type { RouteMode } from "../protocol/scene.ts";
import {
  type Gateway,
  gatewayJoins,
  type Holder,
  JOIN_COST,
  type Join,
  type LoopPaths,
  linkJoins,
  loopPaths,
} from "./loop-paths.ts";
import { type ProcessingDelays, type RouteBounds, RouteTally } from "./route-tally.ts";
import { type SightCell, sightCells } from "./sight-cells.ts";
import type { Survey } from "./survey.ts";

/** How loops may be joined. */
export interface RoutePlan {
  readonly mode: RouteMode;
  readonly gateways: readonly Gateway[];
}

export interface RouteRules extends ProcessingDelays {
  readonly minElevationDeg: number;
  readonly linkClearanceKm: number;
}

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

interface RouteProblem {
  readonly loopCount: number;
  readonly plan: RoutePlan;
  readonly rules: RouteRules;
}

interface CellPair {
  readonly from: SightCell;
  readonly to: SightCell;
}

type Examine = (instant: Instant, problem: RouteProblem, tally: RouteTally) => void;

function joinsAt({ holders }: Instant, { plan, rules }: RouteProblem): Join[] {
  return [
    ...(plan.mode === "gateway" ? [] : linkJoins(holders, rules.linkClearanceKm)),
    ...(plan.mode === "inter-loop" ? [] : plan.gateways).flatMap((gateway) =>
      gatewayJoins(holders, gateway, rules.minElevationDeg),
    ),
  ];
}

function examineIntact(instant: Instant, problem: RouteProblem, tally: RouteTally): void {
  const { timeMs, cells } = instant;
  const { loopCount } = problem;
  const intact = { timeMs, out: null, loopCount, paths: loopPaths(loopCount, joinsAt(instant, problem)) };
  let farthestKm = -Infinity;
  for (const cell of cells) for (const km of cell.farthestKm) farthestKm = Math.max(farthestKm, km);
  const oneLoopMatters = tally.couldBeBeatenByOneLoop(2 * farthestKm);
  for (const from of cells) {
    for (const to of cells) {
      if (to.bits >= from.bits && (oneLoopMatters || !(to.bits & from.bits)))
        tally.consider(intact, from, to);
    }
  }
}

/** For each path between two loops, the pairs of cells in which some places may route over it. */
function usersOfPaths(cells: readonly SightCell[], loopCount: number, { costs }: LoopPaths): CellPair[][] {
  const users = Array.from(costs, (): CellPair[] => []);
  for (const from of cells) {
    for (const to of cells) {
      // Places that share a loop need no path.
      if (to.bits <= from.bits || to.bits & from.bits) continue;
      const pair = { from, to };
      let atMost = Infinity;
      for (let first = 0; first < from.loops.length; first++) {
        for (let last = 0; last < to.loops.length; last++) {
          const path = (from.loops[first] ?? 0) * loopCount + (to.loops[last] ?? 0);
          atMost = Math.min(
            atMost,
            (from.farthestKm[first] ?? 0) + (costs[path] ?? 0) + (to.farthestKm[last] ?? 0),
          );
        }
      }
      for (let first = 0; first < from.loops.length; first++) {
        for (let last = 0; last < to.loops.length; last++) {
          const path = (from.loops[first] ?? 0) * loopCount + (to.loops[last] ?? 0);
          const atLeast = (from.nearestKm[first] ?? 0) + (costs[path] ?? 0) + (to.nearestKm[last] ?? 0);
          if (atLeast <= atMost) users[path]?.push(pair);
        }
      }
    }
  }
  return users;
}

function examineOutages(instant: Instant, problem: RouteProblem, tally: RouteTally): void {
  const { timeMs, cells } = instant;
  const { loopCount } = problem;
  const joins = joinsAt(instant, problem);
  const intact = loopPaths(loopCount, joins);
  const users = usersOfPaths(cells, loopCount, intact);
  const used = joins.filter(({ a, b, km }) => JOIN_COST + km === intact.costs[a * loopCount + b]);
  for (const out of new Set(used.map(({ via }) => via))) {
    const broken = { timeMs, out, loopCount, paths: loopPaths(loopCount, joins, out) };
    broken.paths.costs.forEach((cost, path) => {
      if (cost === intact.costs[path]) return;
      for (const { from, to } of users[path] ?? []) tally.consider(broken, from, to);
    });
  }
}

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

  const search = (examine: Examine, problem: RouteProblem, start?: RouteBounds): RouteBounds => {
    const tally = new RouteTally(rules, start);
    for (const instant of instants) examine(instant, problem, tally);
    for (let zoom = 1; zoom <= ZOOMS; zoom++) {
      const stepMs = Math.round((toMs - fromMs) / instants.length / 2 ** zoom);
      const slowestMs = tally.bounds.slowest?.timeMs ?? fromMs;
      for (const timeMs of [slowestMs - stepMs, slowestMs + stepMs]) {
        if (timeMs >= fromMs && timeMs <= toMs) examine(instantAt(timeMs), problem, tally);
      }
    }
    return tally.bounds;
  };
  const results = plans.map((plan) => {
    const problem = { loopCount: loops.length, plan, rules };
    const intact = search(examineIntact, problem);
    return { ...plan, intact, oneOut: search(examineOutages, problem, intact) };
  });
  return results.map((result) => ({ ...result, everyPlaceServed }));
}
