import { type Constellation, holderPointKm } from "../orbit/constellation.ts";
import { EQUATORIAL_RADIUS_KM, type Site } from "../orbit/earth.ts";
import { clearsMask, type ElevationMask, maskOf } from "../orbit/horizon.ts";
import { directionOf, type Observer, observerAt } from "../orbit/look.ts";
import { dot, RAD_PER_DEG, subtract, type Vector } from "../orbit/vector.ts";
import type { Scene, Station } from "../protocol/scene.ts";
import { linkName } from "../protocol/targets.ts";

/** What forbids a connection that the geometry allows. */
export interface RouteConstraints {
  canUse(station: string, loop: string): boolean;
  stationUp(name: string): boolean;
  /** Asked with the loops in constellation order. */
  linkUp(a: string, b: string): boolean;
}

/** A place on the ground, ready for routing. */
export interface Endpoint extends ElevationMask {
  readonly name: string;
  /** Constraints apply only to stations. A site is a bare position. */
  readonly role: Station["role"] | "site";
  readonly observer: Observer;
  readonly sinMinElevation: number;
}

/** The Earth-fixed position of each loop's transmitting satellite, or undefined where the loop is dark. */
export type Holders = readonly (Vector | undefined)[];

/** The part of routing that doesn't change with time. */
export class Network {
  readonly loopIds: readonly string[];
  readonly loopIndexes: ReadonlyMap<string, number>;
  readonly gateways: ReadonlyMap<string, Endpoint>;
  readonly settings: Scene["routing"];
  readonly #minElevationDeg: number;

  constructor(scene: Scene, loopIds: readonly string[]) {
    this.loopIds = loopIds;
    this.loopIndexes = new Map(loopIds.map((id, index) => [id, index]));
    this.settings = scene.routing;
    this.#minElevationDeg = scene.minElevationDeg;
    const gateways = scene.stations.filter(({ role }) => role === "gateway");
    this.gateways = new Map(gateways.map((gateway) => [gateway.name, this.endpoint(gateway)]));
  }

  /** Make each endpoint once and keep it: this is where the trigonometry is done. */
  endpoint(place: Station | Site): Endpoint {
    const station = "role" in place ? place : undefined;
    const { minElevationDeg, horizon } = maskOf(station ?? {}, this.#minElevationDeg);
    return {
      name: station?.name ?? `${place.latDeg},${place.lonDeg}`,
      role: station?.role ?? "site",
      observer: observerAt(place),
      minElevationDeg,
      horizon,
      sinMinElevation: Math.sin(minElevationDeg * RAD_PER_DEG),
    };
  }

  graphAt(holders: Holders, constraints?: RouteConstraints): LinkGraph {
    return new LinkGraph(this, holders, constraints);
  }
}

/**
 * The connections of one instant, between loops given by index. Each is a length, or Infinity where there is
 * none. They are worked out on demand, because keeping a route needs very few of them.
 */
export class LinkGraph {
  readonly network: Network;
  readonly #holders: Holders;
  readonly #constraints: RouteConstraints | undefined;

  constructor(network: Network, holders: Holders, constraints?: RouteConstraints) {
    this.network = network;
    this.#holders = holders;
    this.#constraints = constraints;
  }

  isDown({ role, name }: Endpoint): boolean {
    return role !== "site" && this.#constraints?.stationUp(name) === false;
  }

  /** The range to a lit loop at or above the endpoint's mask, whatever the constraints. */
  sightKm(endpoint: Endpoint, loop: number): number {
    const { observer, sinMinElevation, horizon } = endpoint;
    const holder = this.#holders[loop];
    if (!holder) return Infinity;
    const line = subtract(holder, observer.positionKm);
    const rangeKm = Math.sqrt(dot(line, line));
    const highEnough = dot(line, observer.up) >= sinMinElevation * rangeKm;
    return highEnough && (!horizon || clearsMask(endpoint, directionOf(observer, line))) ? rangeKm : Infinity;
  }

  /** The range to a loop that the endpoint both sees and can use. */
  accessKm(endpoint: Endpoint, loop: number): number {
    const rangeKm = this.sightKm(endpoint, loop);
    if (rangeKm === Infinity || !this.#constraints || endpoint.role === "site") return rangeKm;
    const usable = !this.isDown(endpoint) && this.#constraints.canUse(endpoint.name, this.#idOf(loop));
    return usable ? rangeKm : Infinity;
  }

  linkKm(a: number, b: number): number {
    const start = this.#holders[a];
    const end = this.#holders[b];
    if (!start || !end) return Infinity;
    const line = subtract(end, start);
    const lengthKm2 = dot(line, line);
    const along = dot(start, line);
    // The share of the way from start to end at which the line is nearest to the Earth's centre.
    const share = along >= 0 ? 0 : Math.min(1, -along / lengthKm2);
    const nearestKm2 = dot(start, start) + share * (2 * along + share * lengthKm2);
    const clear = nearestKm2 >= (EQUATORIAL_RADIUS_KM + this.network.settings.linkClearanceKm) ** 2;
    if (!clear) return Infinity;
    const up = this.#constraints?.linkUp(this.#idOf(Math.min(a, b)), this.#idOf(Math.max(a, b))) ?? true;
    return up ? Math.sqrt(lengthKm2) : Infinity;
  }

  #idOf(loop: number): string {
    return this.network.loopIds[loop] ?? "";
  }
}

/** The holders if every payload does as planned. */
export function plannedHolders(constellation: Constellation, timeMs: number): (Vector | undefined)[] {
  return constellation.loops.map(({ id }) => holderPointKm(constellation, id, timeMs));
}

/** `barred` holds the names of the stations and links that no route may use. */
export function constraintsOf(
  canUse: RouteConstraints["canUse"],
  barred: ReadonlySet<string>,
): RouteConstraints {
  return {
    canUse,
    stationUp: (name) => !barred.has(name),
    linkUp: (a, b) => barred.size === 0 || !barred.has(linkName(a, b)),
  };
}
