import { map, type Observable, share } from "rxjs";
import type { Constellation } from "../../shared/orbit/constellation.ts";
import { createConstellation } from "../../shared/orbit/create-constellation.ts";
import type { FleetStates } from "../../shared/orbit/states.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../shared/time/units.ts";
import { Admission } from "../devices/admission.ts";
import { announceAdapters } from "../devices/announce-adapters.ts";
import type { Context } from "../devices/context.ts";
import { DeviceHub } from "../devices/device-hub.ts";
import type { Connection } from "../devices/device-link.ts";
import { ServiceRouter } from "../routing/service-router.ts";
import type { Clock } from "../simulation/clock.ts";
import { EventLog } from "../simulation/event-log.ts";
import { Timeline } from "../simulation/timeline.ts";
import { AntennaStates } from "../stations/antenna-states.ts";
import { StationDirector } from "../stations/station-director.ts";
import { Plan } from "../switching/plan.ts";
import { type Switching, startSwitching } from "../switching/switching.ts";

/** The whole pipeline of a run, with no socket and no timer: the same when serving and when rehearsing. */
export class Engine implements Context {
  readonly scene: Scene;
  readonly constellation: Constellation;
  readonly clock: Clock;
  readonly timeline: Timeline;
  readonly log: EventLog;
  readonly hub: DeviceHub;
  readonly states$: Observable<FleetStates>;
  readonly switching: Switching;
  readonly director: StationDirector;
  readonly antennas: AntennaStates;
  readonly router: ServiceRouter;

  constructor(scene: Scene, clock: Clock) {
    const constellation = createConstellation(scene.orbits);
    const devices = [
      ...constellation.satellites.map((id) => ({ kind: "payload" as const, id })),
      ...scene.stations.map(({ name }) => ({ kind: "earth-station" as const, id: name })),
    ];
    this.scene = scene;
    this.constellation = constellation;
    this.clock = clock;
    this.timeline = new Timeline(clock.now(), scene.tickS * SECOND_MS);
    this.log = new EventLog(this.timeline);
    this.hub = new DeviceHub(devices, clock, this.timeline);
    announceAdapters(this);

    this.states$ = this.timeline.ticks$.pipe(
      map((timeMs) => constellation.statesAt(timeMs)),
      share(),
    );
    this.switching = startSwitching(this, new Plan(constellation, scene.handover));
    this.director = new StationDirector(this, this.switching);
    this.antennas = new AntennaStates(this);
    this.router = new ServiceRouter(this, this.states$, this.switching.occupancy, {
      canUse: (station, loop) => this.antennas.canUse(station, loop),
      gatewayUp: () => true,
      linkUp: () => true,
    });
    this.antennas.changes$.subscribe(this.router.reroute);
  }

  /** Takes a new connection from an adapter. */
  accept(connection: Connection): Admission {
    return new Admission(this, connection);
  }

  /** Runs as fast as it can. That takes adapters which answer at once, as those on an in-memory link do. */
  runUntil(timeMs: number): void {
    if (this.timeline.advance(timeMs, this.hub) !== "reached") throw new Error("An adapter did not answer.");
  }

  /** Sets the time. Every adapter drops its orders, and gets new ones. */
  jump(timeMs: number): void {
    this.clock.jump(timeMs);
    this.timeline.jump(timeMs);
  }
}
