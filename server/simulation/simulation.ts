import { map, merge, type Observable, share } from "rxjs";
import type { Constellation } from "../../shared/orbit/constellation.ts";
import { createConstellation } from "../../shared/orbit/create-constellation.ts";
import type { FleetStates } from "../../shared/orbit/states.ts";
import { type Board, EMPTY_BOARD } from "../../shared/protocol/board.ts";
import type { InjectedFault } from "../../shared/protocol/faults.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../shared/time/units.ts";
import { Alarms } from "./alarms/alarms.ts";
import { watchDevices, watchPropagation } from "./alarms/device-alarms.ts";
import { watchGround } from "./alarms/ground-alarms.ts";
import { watchSwitching } from "./alarms/switching-alarms.ts";
import { bulkSgp4 } from "./bulk-sgp4.ts";
import { Admission } from "./devices/admission.ts";
import { announceAdapters } from "./devices/announce-adapters.ts";
import type { Context } from "./devices/context.ts";
import { DeviceHub } from "./devices/device-hub.ts";
import type { Connection } from "./devices/device-link.ts";
import { FaultInjector } from "./faults/fault-injector.ts";
import { noteTruth } from "./faults/ground-truth.ts";
import { AntennaStates } from "./ground/antenna-states.ts";
import { StationDirector } from "./ground/station-director.ts";
import type { Clock } from "./kernel/clock.ts";
import { EventLog } from "./kernel/event-log.ts";
import { Timeline } from "./kernel/timeline.ts";
import { coverAutomatically } from "./operations/auto-cover.ts";
import { Operator } from "./operations/operator.ts";
import { Crosslinks, limitsOf } from "./routing/crosslinks.ts";
import { ServiceRouter } from "./routing/service-router.ts";
import { Plan } from "./switching/plan.ts";
import { type Switching, startSwitching } from "./switching/switching.ts";

export interface EngineOptions {
  /** Decides which commands a fault loses or delays. */
  readonly seed?: number;
  /** For a run that goes on from an earlier one: its sequence numbers, overrides and alarms. */
  readonly board?: Board;
  readonly faults?: readonly InjectedFault[];
  /** That of the scene, if the caller has made it already. */
  readonly constellation?: Constellation;
}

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
  readonly crosslinks: Crosslinks;
  readonly router: ServiceRouter;
  readonly alarms: Alarms;
  readonly operator: Operator;
  readonly faults: FaultInjector;

  constructor(scene: Scene, clock: Clock, options: EngineOptions = {}) {
    const {
      seed = 1,
      board = EMPTY_BOARD,
      faults = [],
      constellation = createConstellation(scene.orbits, bulkSgp4),
    } = options;
    const devices = [
      ...constellation.satellites.map((id) => ({ kind: "payload" as const, id })),
      ...scene.stations.map(({ name }) => ({ kind: "earth-station" as const, id: name })),
    ];
    this.scene = scene;
    this.constellation = constellation;
    this.clock = clock;
    this.timeline = new Timeline(clock.now(), scene.tickS * SECOND_MS);
    this.log = new EventLog(this.timeline, board.seq);
    this.hub = new DeviceHub(devices, clock, this.timeline);
    announceAdapters(this);

    this.states$ = this.timeline.ticks$.pipe(
      map((timeMs) => constellation.statesAt(timeMs)),
      share(),
    );
    this.switching = startSwitching(this, new Plan(constellation, scene, board.rules));
    this.director = new StationDirector(this, this.switching);
    this.antennas = new AntennaStates(this);
    this.crosslinks = new Crosslinks(this.log);
    const barred = new Set(board.rules.out);
    const limits = limitsOf((station, loop) => this.antennas.canUse(station, loop), barred);
    this.router = new ServiceRouter(this, this.states$, this.switching.occupancy, limits);
    this.antennas.changes$.subscribe(this.router.reroute);

    this.alarms = new Alarms(this, board.alarms);
    watchDevices(this, this.alarms);
    if (scene.orbits.kind !== "ideal") watchPropagation(this, this.states$, this.alarms);
    watchSwitching(this, this.switching, this.alarms);
    watchGround(this, this.switching.plans, this, this.alarms);
    this.operator = new Operator(this, this.switching, this.director, this.alarms);
    if (scene.safety.autoCover) coverAutomatically(this, this.switching, this.operator);
    merge(this.operator.rules$, this.crosslinks.changes$).subscribe(() => {
      barred.clear();
      for (const name of [...this.operator.rules.out, ...this.crosslinks.down]) barred.add(name);
      this.router.reroute();
    });

    this.faults = new FaultInjector(this, this.crosslinks, seed, faults);
    noteTruth(this, this.switching);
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
