import { InputError } from "../input/input-error.ts";
import type { RouteMode } from "../protocol/scene.ts";
import { type Gateway, gatewayJoins, type Holder, linkJoins, loopPaths } from "./loop-paths.ts";
import { type Processing, type RouteBounds, RouteTally } from "./route-tally.ts";
import { type SightCell, sightCells } from "./sight-cells.ts";
import type { Survey } from "./survey.ts";

/** How loops may be joined. */
export interface RoutePlan {
  readonly mode: RouteMode;
  readonly gateways: readonly Gateway[];
}

export interface RouteRules extends Processing {
  readonly minElevationDeg: number;
  readonly linkClearanceKm: number;
}

export interface WorstRoutes {
  /** False if some place at some time can use no loop. The bounds leave such places out. */
  readonly everyPlaceServed: boolean;
  readonly intact: RouteBounds;
  /** The worst with any one gateway or link out. */
  readonly oneOut: RouteBounds;
}

/** The work grows with about the fifth power of the loops. */
export const MAX_ROUTED_LOOPS = 24;
/** Of the survey's instants, every so many are examined; then the times round the slowest route. */
const STRIDE = 3;
const ZOOMS = 7;

interface Instant {
  readonly timeMs: number;
  readonly holders: readonly Holder[];
  readonly cells: readonly SightCell[];
}

interface Tallies {
  readonly intact: RouteTally;
  readonly oneOut: RouteTally;
}

function examine(
  instant: Instant,
  loopCount: number,
  plan: RoutePlan,
  rules: RouteRules,
  tallies: Tallies,
): void {
  const { timeMs, holders, cells } = instant;
  const joins = [
    ...(plan.mode === "gateway" ? [] : linkJoins(holders, rules.linkClearanceKm)),
    ...(plan.mode === "inter-loop" ? [] : plan.gateways).flatMap((gateway) =>
      gatewayJoins(holders, gateway, rules.minElevationDeg),
    ),
  ];
  const intact = { timeMs, out: null, loopCount, paths: loopPaths(loopCount, joins) };
  for (const [index, from] of cells.entries()) {
    for (const to of cells.slice(index)) {
      tallies.intact.consider(intact, from, to);
      tallies.oneOut.consider(intact, from, to);
    }
  }
  for (const out of new Set(joins.map(({ via }) => via))) {
    const broken = { ...intact, out, paths: loopPaths(loopCount, joins, out) };
    // For each loop, one bit for each loop to which its path has changed. No other route can have.
    const changed = new Array<number>(loopCount).fill(0);
    broken.paths.costs.forEach((cost, at) => {
      const loop = Math.floor(at / loopCount);
      if (cost !== intact.paths.costs[at]) changed[loop] = (changed[loop] ?? 0) | (1 << (at % loopCount));
    });
    for (const from of cells) {
      let bits = 0;
      for (const loop of from.loops) bits |= changed[loop] ?? 0;
      if (bits === 0) continue;
      for (const to of cells) {
        if (to.bits & bits && !(to.bits & from.bits) && to.bits > from.bits) {
          tallies.oneOut.consider(broken, from, to);
        }
      }
    }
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
  const instantAt = (timeMs: number): Instant => {
    const pointsKm = loops.map(({ holderAt }) => holderAt(timeMs)?.positionKm);
    const cells = sightCells(pointsKm, rules.minElevationDeg);
    if (cells.some(({ bits }) => bits === 0)) everyPlaceServed = false;
    const holders = loops.flatMap(({ id }, loop) => {
      const pointKm = pointsKm[loop];
      return pointKm ? { id, loop, pointKm } : [];
    });
    return { timeMs, holders, cells: cells.filter(({ bits }) => bits !== 0) };
  };
  const handoversMs = new Set(loops.flatMap(({ passes }) => passes.map(({ entryMs }) => entryMs)));
  const instants = timesMs
    .filter((timeMs, at) => at % STRIDE === 0 || handoversMs.has(timeMs))
    .map(instantAt);

  const results = plans.map((plan) => {
    const tallies = { intact: new RouteTally(rules), oneOut: new RouteTally(rules) };
    for (const instant of instants) examine(instant, loops.length, plan, rules, tallies);
    for (let zoom = 1; zoom <= ZOOMS; zoom++) {
      const stepMs = Math.round((toMs - fromMs) / instants.length / 2 ** zoom);
      const slowestMs = [tallies.intact, tallies.oneOut].flatMap(
        ({ bounds }) => bounds.slowest?.timeMs ?? [],
      );
      for (const timeMs of new Set(slowestMs.flatMap((atMs) => [atMs - stepMs, atMs + stepMs]))) {
        if (timeMs >= fromMs && timeMs <= toMs)
          examine(instantAt(timeMs), loops.length, plan, rules, tallies);
      }
    }
    return { ...plan, intact: tallies.intact.bounds, oneOut: tallies.oneOut.bounds };
  });
  return results.map((result) => ({ ...result, everyPlaceServed }));
}
