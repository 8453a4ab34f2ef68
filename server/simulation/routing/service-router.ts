import { merge, type Observable, Subject } from "rxjs";
import { type FleetStates, stateIn } from "../../../shared/orbit/states.ts";
import type { Route, RouteResult } from "../../../shared/protocol/route.ts";
import type { Service } from "../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import {
  constraintsOf,
  type Endpoint,
  Network,
  type RouteConstraints,
} from "../../../shared/routes/link-graph.ts";
import type { AntennaStates } from "../ground/antenna-states.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { LoopOccupancy } from "../switching/occupancy.ts";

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

interface Dependencies {
  readonly states$: Observable<FleetStates>;
  readonly occupancy$: Observable<LoopOccupancy>;
  readonly antennas: AntennaStates;
  /** The stations and links that no route may use, now and whenever they change. */
  readonly barred$: Observable<readonly string[]>;
  readonly scheduler: Scheduler;
  readonly log: EventLog;
}

/** Routes every service on each of `states$`, and at once when a loop, an antenna or a link changes. */
export class ServiceRouter {
  readonly changes$ = new Subject<void>();
  readonly #log: EventLog;
  readonly #network: Network;
  readonly #services: readonly Routed[];
  /** For each loop, the index of the satellite that is observed to hold it, or −1. */
  readonly #holders: number[];
  #constraints: RouteConstraints | undefined;

  constructor(
    { scene, constellation }: LoadedScene,
    { states$, occupancy$, antennas, barred$, scheduler, log }: Dependencies,
  ) {
    const loops = constellation.loops.map(({ id }) => id);
    const network = new Network(scene, loops);
    const endpoints = new Map(scene.stations.map((station) => [station.name, network.endpoint(station)]));
    this.#log = log;
    this.#network = network;
    this.#services = scene.services.flatMap((service) => {
      const [from, to] = [endpoints.get(service.from), endpoints.get(service.to)];
      return from && to ? { service, from, to, result: undefined } : [];
    });
    this.#holders = loops.map(() => -1);
    barred$.subscribe((barred) => {
      this.#constraints = constraintsOf((station, loop) => antennas.canUse(station, loop), new Set(barred));
    });
    occupancy$.subscribe(({ loop, satellite }) => {
      const index = satellite === null ? -1 : constellation.satellites.indexOf(satellite);
      this.#holders[loops.indexOf(loop)] = index;
    });
    states$.subscribe((states) => this.#route(states));
    const reroute = scheduler.job("route", () => this.#route(constellation.statesAt(scheduler.nowMs)));
    merge(occupancy$, antennas.changes$, barred$).subscribe(reroute);
  }

  get routes(): readonly { service: Service; result: RouteResult | undefined }[] {
    return this.#services;
  }

  #route({ values }: FleetStates): void {
    const positions = this.#holders.map((index) =>
      index < 0 ? undefined : stateIn(values, index)?.positionKm,
    );
    const graph = this.#network.graphAt(positions, this.#constraints);
    for (const routed of this.#services) {
      const { service, from, to, result: before } = routed;
      const result = findRoute(graph, from, to, service.mode, routeIn(before));
      routed.result = result;
      if (sameWay(before, result)) continue;
      this.#log.emit({ type: "route", service: service.name, route: result });
      this.changes$.next();
    }
  }
}
