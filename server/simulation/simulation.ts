import { map, merge, type Observable, share, startWith } from "rxjs";
import type { Constellation } from "../../shared/orbit/constellation.ts";
import type { FleetStates } from "../../shared/orbit/states.ts";
import { type Board, EMPTY_BOARD } from "../../shared/protocol/board.ts";
import type { InjectedFault } from "../../shared/protocol/faults.ts";
import { barredBy } from "../../shared/protocol/rules.ts";
import type { Scene, Station } from "../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../shared/protocol/targets.ts";
import { SECOND_MS } from "../../shared/time/units.ts";
import { Alarms } from "./alarms/alarms.ts";
import { watchDevices, watchPropagation } from "./alarms/device-alarms.ts";
import { watchElementAge } from "./alarms/element-alarms.ts";
import { watchEphemerides } from "./alarms/ephemeris-alarms.ts";
import { watchGround } from "./alarms/ground-alarms.ts";
import {
  watchCommands,
  watchDarkAhead,
  watchHandovers,
  watchLoops,
  watchStrays,
} from "./alarms/switching-alarms.ts";
import { AdapterConnection } from "./devices/adapter-connection.ts";
import { AdapterSetups } from "./devices/adapter-setups.ts";
import { announceAdapters } from "./devices/announce-adapters.ts";
import { DeviceHub } from "./devices/device-hub.ts";
import type { DeviceLink, Transport } from "./devices/device-link.ts";
import { orderLead } from "./devices/lead.ts";
import { LeftOn } from "./devices/left-on.ts";
import { StandDown } from "./devices/stand-down.ts";
import { FaultInjector } from "./faults/fault-injector.ts";
import { followGroundTruth } from "./faults/ground-truth.ts";
import { AntennaStates } from "./ground/antenna-states.ts";
import { followSlews } from "./ground/slews.ts";
import { StationChannel } from "./ground/station-channel.ts";
import { StationDirector } from "./ground/station-director.ts";
import { followUplinks } from "./ground/uplinks.ts";
import type { Clock } from "./kernel/clock.ts";
import { EventLog } from "./kernel/event-log.ts";
import { Scheduler } from "./kernel/scheduler.ts";
import { coverAutomatically } from "./operations/auto-cover.ts";
import { DeviceHolds } from "./operations/device-holds.ts";
import { Operator } from "./operations/operator.ts";
import { followOutages } from "./operations/outages-under-way.ts";
import { Crosslinks } from "./routing/crosslinks.ts";
import { ServiceRouter } from "./routing/service-router.ts";
import { Plan } from "./switching/plan.ts";
import { type Switching, startSwitching } from "./switching/switching.ts";
import type { Transmitters } from "./switching/transmitters.ts";

export interface SimulationOptions {
  /** Decides which commands a fault loses or delays. */
  readonly seed?: number;
  /** For a run that goes on from an earlier one: its sequence numbers, overrides and alarms. */
  readonly board?: Board;
  readonly faults?: readonly InjectedFault[];
  /** The real transmitters that earlier runs have not seen off. */
  readonly leftOn?: readonly string[] | undefined;
}

function devicesOf({ scene, constellation }: LoadedScene): Pick<DeviceLink, "kind" | "id">[] {
  return [
    ...constellation.satellites.map((id) => ({ kind: "payload" as const, id })),
    ...scene.stations.map(({ name }) => ({ kind: "earth-station" as const, id: name })),
  ];
}

/**
 * One run, with no socket, file or timer: the same when serving and when rehearsing. Each part is given only
 * parts that were made before it. Within a phase of an instant, the parts also act in that order.
 */
export class Simulation {
  readonly scene: Scene;
  readonly constellation: Constellation;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly log: EventLog;
  readonly states$: Observable<FleetStates>;
  readonly hub: DeviceHub;
  readonly leftOn: LeftOn;
  readonly switching: Switching;
  readonly director: StationDirector;
  readonly uplinks: Transmitters;
  readonly alarms: Alarms;
  readonly operator: Operator;
  readonly holds: DeviceHolds;
  readonly router: ServiceRouter;
  readonly faults: FaultInjector;
  /** Which transmitters are really on, whatever an injected fault hides from `switching`. */
  readonly groundTruth: Transmitters;
  readonly #setups: AdapterSetups;
  readonly #standDown: StandDown;
  readonly #antennas: AntennaStates;
  readonly #slews: Map<string, number>;
  readonly #reviewOutages: () => void;

  constructor(loaded: LoadedScene, clock: Clock, options: SimulationOptions = {}) {
    const { scene, constellation } = loaded;
    const { seed = 1, board = EMPTY_BOARD, faults = [] } = options;
    const settings = scene.switching;

    // Time, the orbital states at each tick, and the adapters.
    const scheduler = new Scheduler(clock.now(), scene.tickS * SECOND_MS);
    const log = new EventLog(scheduler, board.seq);
    const states$ = scheduler.ticks$.pipe(
      map((timeMs) => constellation.statesAt(timeMs)),
      share(),
    );
    const hub = new DeviceHub(devicesOf(loaded), clock, scheduler);
    const leftOn = new LeftOn(hub, options.leftOn ?? []);
    const leadMs = orderLead(settings.commandLeadS, clock, scheduler);
    const setups = new AdapterSetups(loaded, hub, leadMs, scheduler);
    const standDown = new StandDown();
    announceAdapters(hub.health$, log);

    // Switching and pointing are solved ahead from the orbits, and follow the adapters' reports.
    const plan = new Plan(constellation, scene, board.rules);
    const switching = startSwitching(plan, { hub, leadMs, standDown, settings, scheduler, log });
    const { plans, dispatcher, occupancy } = switching;
    // The plans change at a jump and at each handover, and so before any track that needs a later excerpt.
    plans.changes$.subscribe(() => setups.renew());
    const director = new StationDirector(scene, { plans, occupancy, hub, leadMs, standDown, scheduler });
    const antennas = new AntennaStates(hub.links, constellation.loops, scheduler, log);
    const uplinks = followUplinks(hub.links, scheduler, log);
    const slews = followSlews(scene.stations, plans, scheduler);
    const alarms = new Alarms(board.alarms, settings.timeoutS, scheduler, log);
    const crosslinks = new Crosslinks(log);
    const operator = new Operator(scene, {
      plans,
      dispatcher,
      director,
      alarms,
      hub,
      crosslinks,
      scheduler,
      log,
    });
    const holds = new DeviceHolds(hub, operator, plans, scheduler);
    this.#reviewOutages = followOutages(scene, operator, scheduler);

    // Routes follow the stream of states.
    const barred$ = merge(operator.rules$, crosslinks.changes$).pipe(
      startWith(undefined),
      map(() => [...barredBy(operator.rules), ...crosslinks.down]),
    );
    const occupancy$ = occupancy.changes$;
    const router = new ServiceRouter(loaded, { states$, occupancy$, antennas, barred$, scheduler, log });

    watchDevices(alarms, { hub, operator, uplinks, leftOn }, settings);
    watchPropagation(alarms, constellation, states$, scheduler);
    watchElementAge(alarms, scene.orbits, scheduler);
    watchEphemerides(alarms, scene.orbits, constellation, scheduler);
    watchLoops(alarms, switching, settings.toleranceS, scheduler);
    watchDarkAhead(alarms, plans, scene.safety.warnAheadS, scheduler);
    watchStrays(alarms, switching, settings.toleranceS, scheduler);
    watchCommands(alarms, dispatcher, settings.timeoutS);
    watchHandovers(alarms, switching, scene, hub.health$, scheduler);
    watchGround(alarms, scene, { plans, antennas, slews, crosslinks, router });
    if (scene.safety.autoCover) coverAutomatically(operator, switching, hub.health$, standDown, scheduler);

    // The instructor's side, which nothing above can read.
    const isHeld = (link: DeviceLink): boolean =>
      barredBy(operator.rules).includes(link.id) || standDown.includes(link);
    this.faults = new FaultInjector(faults, { loaded, seed, hub, crosslinks, scheduler, log, isHeld });
    this.groundTruth = followGroundTruth(hub, switching, scheduler, log);

    this.scene = scene;
    this.constellation = constellation;
    this.clock = clock;
    this.scheduler = scheduler;
    this.log = log;
    this.states$ = states$;
    this.hub = hub;
    this.leftOn = leftOn;
    this.switching = switching;
    this.director = director;
    this.uplinks = uplinks;
    this.alarms = alarms;
    this.operator = operator;
    this.holds = holds;
    this.#setups = setups;
    this.#standDown = standDown;
    this.router = router;
    this.#antennas = antennas;
    this.#slews = slews;
  }

  /** Takes a new connection from an adapter. */
  accept(transport: Transport): AdapterConnection {
    return new AdapterConnection(transport, this.#setups, this.hub, this.clock.wall);
  }

  channel(station: Station, onlyLoop?: string): StationChannel {
    const { plans, occupancy } = this.switching;
    const link = this.hub.find("earth-station", station.name);
    return new StationChannel(station, onlyLoop, { scene: this.scene, plans, occupancy, link });
  }

  /**
   * Runs as fast as it can, which takes adapters that answer at once, as those on an in-memory link do.
   * False if it has used up `maxSteps` before reaching `timeMs`.
   */
  runUntil(timeMs: number, maxSteps = Infinity): boolean {
    const outcome = this.scheduler.advance(timeMs, this.hub, maxSteps);
    if (outcome === "waiting" || outcome === "held") throw new Error("An adapter did not answer.");
    return outcome === "reached";
  }

  /** Keeps these transmitters off from now on, whatever the plan says. `all` is for good. */
  standDown(scope: StandDown["scope"]): void {
    if (scope === this.#standDown.scope || this.#standDown.scope === "all") return;
    this.#standDown.scope = scope;
    this.operator.sendOrders();
  }

  /** Sets the time. This is all that a jump does: no part listens for one. */
  jump(timeMs: number): void {
    const byMs = timeMs - this.scheduler.nowMs;
    this.clock.jump(timeMs);
    this.scheduler.jump(timeMs);
    // Orders and reports belong to the time that was left, and are dropped.
    this.hub.startEra();
    this.switching.reset();
    this.director.reset();
    this.#antennas.reset();
    this.uplinks.reset();
    this.#slews.clear();
    this.groundTruth.reset();
    // Alarms, overrides and faults go along to the new time.
    this.alarms.shiftTime(byMs);
    // The rules first, since a trip that is shifted sends orders under them.
    if (byMs < 0) this.operator.rewindRules();
    this.holds.shiftTime();
    this.#reviewOutages();
    this.faults.shiftTime(byMs);
  }
}
