import type { Site } from "../orbit/earth.ts";
import { clearsMask, type MaskSettings, maskOf } from "../orbit/horizon.ts";
import { directionOf, observerAt, sightLine } from "../orbit/look.ts";
import { distance, type Vector } from "../orbit/vector.ts";
import type { RouteMode } from "../protocol/scene.ts";
import { lowestElevationDeg } from "./ground.ts";
import { clearanceKmOf } from "./links.ts";
import { pairsOf } from "./survey.ts";

/** Without a minimum elevation of its own, it has that of every other place. */
export interface Gateway extends Site, MaskSettings {
  readonly name: string;
}

/** A gateway by its name, or the link between two loops. */
export type Outage = { readonly gateway: string } | { readonly link: readonly [string, string] };

/** How loops may be joined. */
export interface RoutePlan {
  readonly mode: RouteMode;
  readonly gateways: readonly Gateway[];
}

export interface RouteRules {
  readonly minElevationDeg: number;
  readonly linkClearanceKm: number;
  readonly satelliteProcessingMs: number;
  readonly gatewayProcessingMs: number;
}

/** One way from loop `a` to loop `b`. All the joins through one gateway share their `via`. */
export interface Join {
  readonly a: number;
  readonly b: number;
  readonly km: number;
  readonly via: Outage;
}

/** The best way between every two loops, at `a * count + b`. */
export interface LoopPaths {
  readonly count: number;
  /** JOIN_COST for each join, plus the length in km, so that the fewest loops win and then the shortest path. */
  readonly costs: Float64Array;
  readonly gateways: Uint8Array;
}

/** Longer than any path. */
export const JOIN_COST = 1e9;

/** A loop's holder at one instant. */
export interface Holder {
  readonly loop: number;
  readonly id: string;
  readonly pointKm: Vector;
}

function linkJoins(holders: readonly Holder[], clearanceKm: number): Join[] {
  return pairsOf(holders)
    .filter(([a, b]) => clearanceKmOf(a.pointKm, b.pointKm) >= clearanceKm)
    .map(([a, b]) => ({
      a: a.loop,
      b: b.loop,
      km: distance(a.pointKm, b.pointKm),
      via: { link: [a.id, b.id] },
    }));
}

function gatewayJoins(holders: readonly Holder[], gateway: Gateway, minElevationDeg: number): Join[] {
  const observer = observerAt(gateway);
  const via = { gateway: gateway.name };
  const mask = maskOf(gateway, minElevationDeg);
  const seen = holders.filter(({ pointKm }) =>
    mask.horizon
      ? clearsMask(mask, directionOf(observer, sightLine(observer, pointKm)))
      : lowestElevationDeg(observer, [pointKm]) >= mask.minElevationDeg,
  );
  return pairsOf(seen).map(([a, b]) => {
    const km = distance(a.pointKm, observer.positionKm) + distance(b.pointKm, observer.positionKm);
    return { a: a.loop, b: b.loop, km, via };
  });
}

export function joinsOf(holders: readonly Holder[], plan: RoutePlan, rules: RouteRules): Join[] {
  const { mode, gateways } = plan;
  const links = mode === "gateway" ? [] : linkJoins(holders, rules.linkClearanceKm);
  if (mode === "inter-loop") return links;
  return [...links, ...gateways.flatMap((gateway) => gatewayJoins(holders, gateway, rules.minElevationDeg))];
}

/** Floyd and Warshall's algorithm, over the joins that do not go by `out`. */
export function loopPaths(count: number, joins: readonly Join[], out?: Outage): LoopPaths {
  const costs = new Float64Array(count * count).fill(Infinity);
  const gateways = new Uint8Array(count * count);
  const offer = (a: number, b: number, cost: number, through: number): void => {
    costs[a * count + b] = costs[b * count + a] = cost;
    gateways[a * count + b] = gateways[b * count + a] = through;
  };
  for (let loop = 0; loop < count; loop++) offer(loop, loop, 0, 0);
  for (const { a, b, km, via } of joins) {
    if (via !== out && JOIN_COST + km < (costs[a * count + b] ?? 0)) {
      offer(a, b, JOIN_COST + km, "gateway" in via ? 1 : 0);
    }
  }
  for (let middle = 0; middle < count; middle++) {
    const row = middle * count;
    for (let a = 1; a < count; a++) {
      for (let b = 0; b < a; b++) {
        const cost = (costs[row + a] ?? 0) + (costs[row + b] ?? 0);
        if (cost < (costs[a * count + b] ?? 0)) {
          offer(a, b, cost, (gateways[row + a] ?? 0) + (gateways[row + b] ?? 0));
        }
      }
    }
  }
  return { count, costs, gateways };
}
