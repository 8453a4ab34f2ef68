import { maskOf } from "../orbit/horizon.ts";
import { observerAt } from "../orbit/look.ts";
import type { RouteMode } from "../protocol/scene.ts";
import { type GatewayArea, gatewayAreas } from "./gateway-areas.ts";
import { lowestElevationDeg } from "./ground.ts";
import { horizonSamples } from "./horizon-samples.ts";
import { type InterLoopLink, interLoopLinks } from "./links.ts";
import type { Gateway, RouteRules } from "./loop-paths.ts";
import { type LoopSeparation, loopSeparations } from "./separation.ts";
import type { Survey } from "./survey.ts";
import { MAX_ROUTED_LOOPS, type WorstRoutes, worstRoutes } from "./worst-routes.ts";

/** What the analysis needs of a station. A config's is one. */
export interface DesignStation extends Gateway {
  /** Default: terminal. */
  readonly role?: "terminal" | "gateway";
  readonly carriers?: { readonly uplinkMHz: number; readonly downlinkMHz: number } | undefined;
}

export interface ModeRoutes extends WorstRoutes {
  readonly mode: RouteMode;
  /** The stations whose role is gateway, or one gateway at the best site of each area. */
  readonly gateways: "stations" | "best-sites" | null;
}

/** How the loops can be joined. A list is null when there are too many loops to work it out. */
export interface Connectivity {
  /** Each with the stations that can use both of its loops throughout, by their own masks. */
  readonly gatewayAreas: readonly (GatewayArea & { readonly stations: readonly string[] })[] | null;
  readonly links: readonly InterLoopLink[] | null;
  readonly loopSeparations: readonly LoopSeparation[] | null;
  readonly routes: readonly ModeRoutes[] | null;
}

export const MAX_PAIRED_LOOPS = 64;

function routesOf(
  survey: Survey,
  stations: readonly DesignStation[],
  areas: readonly GatewayArea[],
  rules: RouteRules,
): ModeRoutes[] {
  const own = { source: "stations", gateways: stations.filter(({ role }) => role === "gateway") } as const;
  const best = {
    source: "best-sites",
    gateways: areas.map(({ loops, bestSite }) => ({ ...bestSite, altM: 0, name: loops.join("-") })),
  } as const;
  const plans = [
    { mode: "inter-loop", source: null, gateways: [] } as const,
    ...(own.gateways.length > 0 ? [{ mode: "gateway", ...own } as const] : []),
    { mode: "gateway", ...best } as const,
    { mode: "any", ...(own.gateways.length > 0 ? own : best) } as const,
  ];
  return worstRoutes(survey, plans, rules).map(({ source, ...routes }) => ({ ...routes, gateways: source }));
}

export function connectivityOf(
  survey: Survey,
  stations: readonly DesignStation[],
  rules: RouteRules,
): Connectivity {
  const { loops } = survey;
  if (loops.length > MAX_PAIRED_LOOPS)
    return { gatewayAreas: null, links: null, loopSeparations: null, routes: null };
  const users = stations.map((station) => {
    const observer = observerAt(station);
    const mask = maskOf(station, rules.minElevationDeg);
    const usable = loops
      .filter(({ pointsKm }) => lowestElevationDeg(observer, pointsKm) >= mask.minElevationDeg)
      .filter(
        (track) => !mask.horizon || horizonSamples(track, observer, mask).every(({ isClear }) => isClear),
      );
    return { name: station.name, usable: new Set(usable.map(({ id }) => id)) };
  });
  const areas = gatewayAreas(survey, rules.minElevationDeg).map((area) => ({
    ...area,
    stations: users.filter(({ usable }) => area.loops.every((id) => usable.has(id))).map(({ name }) => name),
  }));
  return {
    gatewayAreas: areas,
    links: interLoopLinks(survey, rules.linkClearanceKm),
    loopSeparations: loopSeparations(survey),
    routes: loops.length > MAX_ROUTED_LOOPS ? null : routesOf(survey, stations, areas, rules),
  };
}
