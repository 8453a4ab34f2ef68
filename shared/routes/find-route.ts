import { LIGHT_SPEED_KM_S } from "../orbit/earth.ts";
import type { Route, RouteResult } from "../protocol/route.ts";
import type { RouteMode } from "../protocol/scene.ts";
import { SECOND_MS } from "../time/units.ts";
import type { Endpoint, LinkGraph } from "./link-graph.ts";
import { whyUnreachable } from "./unreachable.ts";

interface RouteQuery {
  readonly graph: LinkGraph;
  readonly from: Endpoint;
  readonly to: Endpoint;
  readonly mode: RouteMode;
}

/** The best way found from the start up to a loop. */
interface PathNode {
  readonly loop: number;
  readonly pathKm: number;
  readonly before: PathNode | undefined;
  /** The gateway from the loop before, or null for a link. */
  readonly via: string | null;
}

/** The way from the start up to a loop, and on down to an endpoint. */
interface Descent {
  readonly node: PathNode;
  readonly pathKm: number;
}

function routeOf(graph: LinkGraph, loops: string[], via: Route["via"], pathKm: number): Route {
  const { satelliteProcessingMs, gatewayProcessingMs } = graph.network.settings;
  let gateways = 0;
  for (const gateway of via) if (gateway !== null) gateways++;
  const processingMs = loops.length * satelliteProcessingMs + gateways * gatewayProcessingMs;
  const delayMs = (pathKm / LIGHT_SPEED_KM_S) * SECOND_MS + processingMs;
  return { spaceHops: gateways + 1, interLoopLinks: via.length - gateways, loops, via, delayMs };
}

function routeTo(graph: LinkGraph, { node: last, pathKm }: Descent): Route {
  const loops: string[] = [];
  const via: Route["via"] = [];
  for (let node: PathNode | undefined = last; node; node = node.before) {
    loops.unshift(graph.network.loopIds[node.loop] ?? "");
    if (node.before) via.unshift(node.via);
  }
  return routeOf(graph, loops, via, pathKm);
}

/** The node of `layer` with the shortest path down to an endpoint, if it can use any. */
function bestDescent(graph: LinkGraph, layer: readonly PathNode[], to: Endpoint): Descent | undefined {
  let best: Descent | undefined;
  for (const node of layer) {
    const pathKm = node.pathKm + graph.accessKm(to, node.loop);
    if (pathKm < (best?.pathKm ?? Infinity)) best = { node, pathKm };
  }
  return best;
}

/** The best way to each loop of `unreached` that is one link or gateway on from `layer`. */
function nextLayer(query: RouteQuery, layer: readonly PathNode[], unreached: readonly number[]): PathNode[] {
  const { graph, mode } = query;
  const best: (PathNode | undefined)[] = [];
  const offer = (loop: number, pathKm: number, before: PathNode, via: string | null): void => {
    if (pathKm < (best[loop]?.pathKm ?? Infinity)) best[loop] = { loop, pathKm, before, via };
  };
  if (mode !== "gateway") {
    for (const node of layer) {
      for (const loop of unreached) offer(loop, node.pathKm + graph.linkKm(node.loop, loop), node, null);
    }
  }
  if (mode !== "inter-loop") {
    for (const gateway of graph.network.gateways.values()) {
      const down = bestDescent(graph, layer, gateway);
      if (!down) continue;
      for (const loop of unreached)
        offer(loop, down.pathKm + graph.accessKm(gateway, loop), down.node, gateway.name);
    }
  }
  return best.filter((node) => node !== undefined);
}

/** Breadth first, so the first layer that reaches `to` has the fewest loops, and its best node the shortest path. */
function search(query: RouteQuery, maxLoops: number): Route | undefined {
  const { graph, from, to } = query;
  if (maxLoops < 1) return undefined;
  let layer: PathNode[] = [];
  let unreached: number[] = [];
  for (let loop = 0; loop < graph.network.loopIds.length; loop++) {
    const pathKm = graph.accessKm(from, loop);
    if (pathKm < Infinity) layer.push({ loop, pathKm, before: undefined, via: null });
    else unreached.push(loop);
  }
  for (let loops = 1; layer.length > 0; loops++) {
    const down = bestDescent(graph, layer, to);
    if (down) return routeTo(graph, down);
    if (loops === maxLoops) break;
    if (loops > 1) {
      const reached = new Set(layer.map(({ loop }) => loop));
      unreached = unreached.filter((loop) => !reached.has(loop));
    }
    layer = nextLayer(query, layer, unreached);
  }
  return undefined;
}

function joinKm(graph: LinkGraph, a: number, b: number, via: string | null, mode: RouteMode): number {
  if (via === null) return mode === "gateway" ? Infinity : graph.linkKm(a, b);
  const gateway = mode === "inter-loop" ? undefined : graph.network.gateways.get(via);
  return gateway ? graph.accessKm(gateway, a) + graph.accessKm(gateway, b) : Infinity;
}

/** A route with the delay that it has now, unless it is broken. */
function refreshed({ graph, from, to, mode }: RouteQuery, { loops, via }: Route): Route | undefined {
  let pathKm = 0;
  let before: number | undefined;
  let joins = 0;
  for (const id of loops) {
    const loop = graph.network.loopIndexes.get(id);
    if (loop === undefined) return undefined;
    pathKm +=
      before === undefined
        ? graph.accessKm(from, loop)
        : joinKm(graph, before, loop, via[joins++] ?? null, mode);
    before = loop;
  }
  pathKm += before === undefined ? Infinity : graph.accessKm(to, before);
  return pathKm < Infinity ? routeOf(graph, loops, via, pathKm) : undefined;
}

/**
 * The route of the fewest loops, and then the shortest path. A `current` route is kept while it works and no
 * route has fewer loops, so that a service doesn't flap. The result then shares its `loops` and `via` arrays.
 */
export function findRoute(
  graph: LinkGraph,
  from: Endpoint,
  to: Endpoint,
  mode: RouteMode,
  current?: Route,
): RouteResult {
  const query = { graph, from, to, mode };
  const kept = current && refreshed(query, current);
  const better = search(query, kept ? kept.loops.length - 1 : Infinity);
  return better ?? kept ?? { unreachable: whyUnreachable(graph, from, to, mode) };
}
