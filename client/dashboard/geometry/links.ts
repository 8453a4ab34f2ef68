import { clearanceKmOf } from "../../../shared/analysis/links.ts";
import { pairsOf } from "../../../shared/analysis/survey.ts";
import { positionOf, type Site } from "../../../shared/orbit/earth.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { Route } from "../../../shared/protocol/route.ts";
import { linkName } from "../../../shared/protocol/targets.ts";
import type { LineStyle } from "../canvas/pen.ts";
import { LINES } from "../canvas/symbols.ts";
import { holderPositionOf, type MapState } from "./map-state.ts";
import { legsOf } from "./route-legs.ts";

export interface Link {
  readonly name: string;
  readonly ends: readonly [Vector, Vector];
  /** Neither down nor out of service. */
  readonly usable: boolean;
}

export interface PathLine {
  readonly ends: readonly (Vector | undefined)[];
  readonly style: LineStyle;
  readonly opacity?: number;
}

/** The links between lit loops that clear the Earth. */
export function linksOf(mapState: MapState): Link[] {
  const { run, board } = mapState;
  const holders = run.constellation.loops.map(({ id }) => ({ id, at: holderPositionOf(mapState, id) }));
  return pairsOf(holders).flatMap(([a, b]): Link[] => {
    if (!a.at || !b.at || clearanceKmOf(a.at, b.at) < run.scene.routing.linkClearanceKm) return [];
    const name = linkName(a.id, b.id);
    return [{ name, ends: [a.at, b.at], usable: ![...board.rules.out, ...board.linksDown].includes(name) }];
  });
}

/** The links, and the legs of the services' routes and of the picked one. What is selected stands out. */
export function pathLinesOf(mapState: MapState): PathLine[] {
  const { run, board, layers, service, picked } = mapState;
  const locate = (site: Site | string | undefined): Vector | undefined => {
    const found = typeof site === "string" ? run.scene.stations.find(({ name }) => name === site) : site;
    return found && positionOf(found);
  };
  const linesOf = (route: Route, ends: { from?: Vector; to?: Vector }, opacity: number): PathLine[] =>
    legsOf(ends, route, locate, (loop) => holderPositionOf(mapState, loop)).map(({ kind, ends }) => {
      const widthRem = LINES[kind].widthRem * (opacity === 1 ? 2 : 1);
      return { ends, opacity, style: { ...LINES[kind], widthRem } };
    });

  const links = (layers.has("links") ? linksOf(mapState) : []).map(({ ends, usable }) => ({
    ends,
    style: usable ? LINES.spareLink : LINES.linkOut,
  }));
  const faded = picked?.sites.from !== undefined || run.scene.services.some(({ name }) => name === service);
  const services = run.scene.services.flatMap(({ name, from, to }) => {
    const route = board.routes.find((event) => event.service === name)?.route;
    if (!route || "unreachable" in route || !(layers.has("routes") || name === service)) return [];
    return linesOf(route, { from: locate(from), to: locate(to) }, name === service ? 1 : faded ? 0.18 : 0.6);
  });
  const ends = { from: locate(picked?.sites.from), to: locate(picked?.sites.to) };
  return [...links, ...services, ...(picked?.route ? linesOf(picked.route, ends, 1) : [])];
}
