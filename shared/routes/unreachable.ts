import type { RouteMode } from "../protocol/scene.ts";
import type { Endpoint, LinkGraph } from "./link-graph.ts";

const JOINS: Readonly<Record<RouteMode, string>> = {
  gateway: "gateways",
  "inter-loop": "inter-loop links",
  any: "gateways or inter-loop links",
};

function loopsWithin(graph: LinkGraph, lengthKm: (loop: number) => number): string {
  return graph.network.loopIds.filter((_, loop) => lengthKm(loop) < Infinity).join(", ");
}

function usableLoops(graph: LinkGraph, endpoint: Endpoint): string {
  return loopsWithin(graph, (loop) => graph.accessKm(endpoint, loop));
}

function whyCutOff(graph: LinkGraph, endpoint: Endpoint): string | undefined {
  if (graph.isDown(endpoint)) return `${endpoint.name} is down`;
  if (usableLoops(graph, endpoint)) return undefined;
  const seen = loopsWithin(graph, (loop) => graph.sightKm(endpoint, loop));
  if (seen) return `${endpoint.name} cannot use any lit loop that it sees (${seen})`;
  const hidden =
    endpoint.horizon &&
    loopsWithin(graph, (loop) => graph.sightKm({ ...endpoint, horizon: undefined }, loop));
  if (hidden) return `${endpoint.name} sees no lit loop above its horizon, which hides ${hidden}`;
  return `${endpoint.name} sees no lit loop above ${endpoint.minElevationDeg}°`;
}

/** Why two endpoints have no route, given that they have none. */
export function whyUnreachable(graph: LinkGraph, from: Endpoint, to: Endpoint, mode: RouteMode): string {
  const cutOff = whyCutOff(graph, from) ?? whyCutOff(graph, to);
  if (cutOff) return cutOff;
  const ends = [from, to].map((end) => `${end.name} (on ${usableLoops(graph, end)})`).join(" and ");
  if (mode === "gateway" && graph.network.gateways.size === 0) {
    return `${ends} share no loop, and no station is a gateway`;
  }
  return `no chain of ${JOINS[mode]} joins ${ends}`;
}
