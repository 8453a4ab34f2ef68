import { positionOf, type Site } from "../../../shared/orbit/earth.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { Route } from "../../../shared/protocol/route.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { LineStyle } from "../canvas/pen.ts";
import { LINES } from "../canvas/symbols.ts";
import type { Run } from "../feed/feed.ts";
import type { Layer } from "./layers.ts";
import { legsOf } from "./route-legs.ts";

/** The ends that the user has picked, and the route between them. */
export interface Picked {
  readonly sites: { readonly from?: Site; readonly to?: Site };
  readonly route?: Route;
}

/** All that the map and the globe show in one frame. */
export interface Moment {
  readonly run: Run;
  readonly board: Board;
  readonly timeMs: number;
  readonly layers: ReadonlySet<Layer>;
  readonly service?: string;
  readonly picked?: Picked;
}

export interface RouteLine {
  readonly ends: readonly (Vector | undefined)[];
  readonly style: LineStyle;
  readonly opacity: number;
}

/** Real orbits drift, so what is traced from them is traced anew whenever this changes. */
export function roundOf({ run, timeMs }: Moment): number {
  return orbitSourceOf(run.scene.orbits).repeatsExactly
    ? 0
    : Math.floor(timeMs / (run.constellation.repeatS * SECOND_MS));
}

export function satellitesOf({
  run: { constellation },
  timeMs,
}: Moment): { id: string; positionKm: Vector }[] {
  const { values } = constellation.statesAt(timeMs);
  return constellation.satellites.flatMap((id, index) => {
    const state = stateIn(values, index);
    return state ? { id, positionKm: state.positionKm } : [];
  });
}

/** Where the satellite that is observed to carry a loop is. Undefined while the loop is not lit. */
export function carrierOf({ run, board, timeMs }: Moment, id: string): Vector | undefined {
  const satellite = board.occupancy.find(({ loop }) => loop === id)?.satellite;
  return satellite ? run.constellation.stateOf(satellite, timeMs)?.positionKm : undefined;
}

/** The legs of the services' routes and of the picked one. What is selected stands out, and the rest fades. */
export function routeLinesOf(moment: Moment): RouteLine[] {
  const { run, board, layers, service, picked } = moment;
  const linesOf = (
    route: Route,
    from: Site | undefined,
    to: Site | undefined,
    opacity: number,
  ): RouteLine[] => {
    // No station's name has a space at its end.
    const sites = new Map([
      ["from ", from],
      ["to ", to],
    ]);
    const locate = (name: string): Vector | undefined => {
      const site = sites.get(name) ?? stationOf(name);
      return site && positionOf(site);
    };
    return legsOf({ from: "from ", to: "to " }, route, locate, (loop) => carrierOf(moment, loop)).map(
      ({ kind, ends }) => ({
        ends,
        opacity,
        style: { ...LINES[kind], widthRem: LINES[kind].widthRem * (opacity === 1 ? 2 : 1) },
      }),
    );
  };
  const stationOf = (name: string): Site | undefined => run.scene.stations.find((site) => site.name === name);

  const faded = picked?.sites.from !== undefined || run.scene.services.some(({ name }) => name === service);
  const services = run.scene.services.flatMap(({ name, from, to }) => {
    const route = board.routes.find((event) => event.service === name)?.route;
    if (!route || "unreachable" in route || !(layers.has("routes") || name === service)) return [];
    return linesOf(route, stationOf(from), stationOf(to), name === service ? 1 : faded ? 0.18 : 0.6);
  });
  return picked?.route
    ? [...services, ...linesOf(picked.route, picked.sites.from, picked.sites.to, 1)]
    : services;
}
