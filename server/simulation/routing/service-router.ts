import { type Observable, Subject } from "rxjs";
import { type FleetStates, stateIn } from "../../../shared/orbit/states.ts";
import type { Route, RouteResult } from "../../../shared/protocol/route.ts";
import type { Service } from "../../../shared/protocol/scene.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { type Endpoint, type Limits, Network } from "../../../shared/routes/link-graph.ts";
import type { Context } from "../devices/context.ts";
import type { Occupancy } from "../switching/occupancy.ts";

interface Routed {
  readonly service: Service;
  readonly from: Endpoint;
  readonly to: Endpoint;
  result: RouteResult | undefined;
}

function routeIn(result: RouteResult | undefined): Route | undefined {
  return result && "loops" in result ? result : undefined;
}

function sameWay(a: RouteResult | undefined, b: RouteResult): boolean {
  if ("unreachable" in b) return a !== undefined && "unreachable" in a && a.unreachable === b.unreachable;
  return routeIn(a)?.loops === b.loops;
}

/** Routes every service at every tick, and at once when what is observed changes. */
export class ServiceRouter {
  readonly changes$ = new Subject<void>();
  /** To be called when the limits would answer differently. */
  readonly reroute: () => void;
  readonly #context: Context;
  readonly #network: Network;
  readonly #limits: Limits;
  readonly #services: readonly Routed[];
  /** For each loop, the index of the satellite that is observed to hold it, or −1. */
  readonly #holders: number[];

  constructor(context: Context, states$: Observable<FleetStates>, occupancy: Occupancy, limits: Limits) {
    const { scene, constellation, timeline } = context;
    const network = new Network(
      scene,
      constellation.loops.map(({ id }) => id),
    );
    const endpoints = new Map(scene.stations.map((station) => [station.name, network.endpoint(station)]));
    this.#context = context;
    this.#network = network;
    this.#limits = limits;
    this.#services = scene.services.flatMap((service) => {
      const [from, to] = [endpoints.get(service.from), endpoints.get(service.to)];
      return from && to ? { service, from, to, result: undefined } : [];
    });
    this.#holders = constellation.loops.map(() => -1);
    this.reroute = timeline.job("route", () => this.#route(constellation.statesAt(timeline.nowMs)));
    states$.subscribe((states) => this.#route(states));
    occupancy.changes$.subscribe(({ loop, satellite }) => {
      const index = satellite === null ? -1 : constellation.satellites.indexOf(satellite);
      this.#holders[network.loopIndexes.get(loop) ?? 0] = index;
      this.reroute();
    });
  }

  get routes(): readonly { service: Service; result: RouteResult | undefined }[] {
    return this.#services;
  }

  #route({ values }: FleetStates): void {
    const positions = this.#holders.map((index) =>
      index < 0 ? undefined : stateIn(values, index)?.positionKm,
    );
    const graph = this.#network.graphAt(positions, this.#limits);
    for (const routed of this.#services) {
      const { service, from, to, result: before } = routed;
      const result = findRoute(graph, from, to, service.mode, routeIn(before));
      routed.result = result;
      if (sameWay(before, result)) continue;
      this.#context.log.emit({ type: "route", service: service.name, route: result });
      this.changes$.next();
    }
  }
}
