import { merge } from "rxjs";
import { lookAt, type Observer, observerAt } from "../../../shared/orbit/look.ts";
import type { Track } from "../../../shared/protocol/adapter.ts";
import { barredBy, deviceHoldOf } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import { type DeviceLink, isHardware } from "../devices/device-link.ts";
import type { OrderLead } from "../devices/lead.ts";
import type { StandDown } from "../devices/stand-down.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import type { Occupancy } from "../switching/occupancy.ts";

interface DirectedStation {
  readonly link: DeviceLink;
  readonly observer: Observer;
  readonly minElevationDeg: number;
  generation: number;
  loops: readonly string[];
  /** Its last order as text: the tracks, and what keeps its uplink off. */
  sent: [tracks: string, holds: string] | undefined;
}

/** A mount does not swing to another loop for a short dark spell. */
const SHORT_DARK_MS = MINUTE_MS;

interface Dependencies {
  readonly plans: LoopPlans;
  readonly occupancy: Occupancy;
  readonly hub: DeviceHub;
  readonly leadMs: OrderLead;
  readonly standDown: StandDown;
  readonly scheduler: Scheduler;
}

/** Tells each station which loops to follow, and which satellites will hold them. */
export class StationDirector {
  readonly #uses: Dependencies;
  readonly #stations: readonly DirectedStation[];
  readonly #redirect: () => void;
  readonly #darkSinceMs = new Map<string, number>();

  constructor(scene: Pick<Scene, "stations" | "minElevationDeg">, dependencies: Dependencies) {
    const { plans, occupancy, hub, scheduler } = dependencies;
    this.#uses = dependencies;
    this.#stations = scene.stations.flatMap((station) => {
      const link = hub.find("earth-station", station.name);
      const minElevationDeg = station.minElevationDeg ?? scene.minElevationDeg;
      const observer = observerAt(station);
      return link ? { link, observer, minElevationDeg, generation: 0, loops: [], sent: undefined } : [];
    });
    const redirect = scheduler.job("point", () => this.direct());
    this.#redirect = redirect;
    occupancy.changes$.subscribe(({ loop, satellite }) => {
      if (satellite !== null) this.#darkSinceMs.delete(loop);
      else if (!this.#darkSinceMs.has(loop)) this.#darkSinceMs.set(loop, scheduler.nowMs);
    });
    merge(plans.changes$, occupancy.changes$, hub.lateAnswers$).subscribe(redirect);
    for (const station of this.#stations) {
      station.link.messages$.subscribe(({ type }) => type === "attached" && this.resend(station.link));
    }
    // An injected fault can hide that real hardware is back, and must not keep a mute from it.
    hub.welcomes$.subscribe((link) => link.kind === "earth-station" && isHardware(link) && this.resend(link));
    scheduler.ticks$.subscribe(() => {
      if (hub.outside.size > 0 && this.#stations.some((station) => this.#mustMove(station))) redirect();
    });
  }

  /** For stations that have dropped their tracks. A loop that is dark counts as dark from now. */
  reset(): void {
    for (const loop of this.#darkSinceMs.keys()) this.#darkSinceMs.set(loop, this.#uses.scheduler.nowMs);
    for (const station of this.#stations) station.sent = undefined;
  }

  resend(link: DeviceLink): void {
    const station = this.#stations.find((directed) => directed.link === link);
    if (station) station.sent = undefined;
    this.#redirect();
  }

  direct(): void {
    const { plans, hub, standDown, scheduler } = this.#uses;
    const { rules } = plans.plan;
    const lists = new Map<boolean, { tracks: Track[]; text: string }>();
    for (const station of this.#stations) {
      const { link } = station;
      const { adapter } = link;
      // A model would lose its lock over a switch that takes wall time and no simulation time.
      if (!adapter || (adapter.hello.simulated && hub.switchingLate)) continue;
      const all = lists.get(adapter.stepped) ?? this.#allTracks(!adapter.stepped);
      lists.set(adapter.stepped, all);
      const { antennas, simulated, uplink } = adapter.hello;
      if (antennas !== undefined) station.loops = this.#choose(station, antennas);
      const tracks =
        antennas === undefined ? all.tracks : all.tracks.filter(({ loop }) => station.loops.includes(loop));
      const text = antennas === undefined ? all.text : JSON.stringify(tracks);
      const muted = !simulated && (barredBy(rules).includes(link.id) || standDown.includes(link));
      const held = simulated ? undefined : deviceHoldOf(rules, link.id);
      const holds = `${muted} ${held}`;
      if (text === station.sent?.[0] && holds === station.sent[1]) continue;
      station.sent = [text, holds];
      hub.send(link, {
        type: "tracks",
        generation: ++station.generation,
        issuedMs: scheduler.nowMs,
        // An adapter that says nothing of an uplink may not know `muted`, but none transmits to a dark loop.
        tracks: muted && uplink === undefined ? tracks.map((track) => ({ ...track, lit: false })) : tracks,
        ...(muted && { muted }),
        ...(held && { held }),
      });
    }
  }

  #allTracks(onOwnClock: boolean): { tracks: Track[]; text: string } {
    const { plans, occupancy, leadMs, scheduler } = this.#uses;
    const { constellation } = plans.plan;
    const tracks = constellation.loops.map(({ id: loop }) => {
      const { holder, next } = plans.of(loop);
      const untilMs = (holder?.endMs ?? scheduler.nowMs) + leadMs(true);
      const holds = onOwnClock
        ? plans.plan.holds(loop, scheduler.nowMs, untilMs + constellation.dwellS * SECOND_MS)
        : [holder, next].filter((hold) => hold !== undefined);
      const passes = holds.map(({ satellite, startMs, endMs }) => ({ satellite, startMs, endMs }));
      return { loop, lit: occupancy.of(loop).satellite !== null, passes };
    });
    return { tracks, text: JSON.stringify(tracks) };
  }

  #mustMove(station: DirectedStation): boolean {
    const antennas = station.link.adapter?.hello.antennas;
    return antennas !== undefined && `${this.#choose(station, antennas)}` !== `${station.loops}`;
  }

  /** For a station with few antennas: the loops in view, the lit ones first, then those it has, then the highest. */
  #choose({ observer, minElevationDeg, loops }: DirectedStation, antennas: number): string[] {
    const { plans, scheduler } = this.#uses;
    const { constellation } = plans.plan;
    const { nowMs } = scheduler;
    return constellation.loops
      .map(({ id }) => {
        const { holder, next } = plans.of(id);
        const satellite = (holder ?? next)?.satellite;
        const state = satellite === undefined ? undefined : constellation.stateOf(satellite, nowMs);
        const darkMs = nowMs - (this.#darkSinceMs.get(id) ?? Infinity);
        const has = loops.includes(id);
        const lit = darkMs < (has ? SHORT_DARK_MS : 0);
        return {
          id,
          elevationDeg: state ? lookAt(observer, state).elevationDeg : -90,
          rank: 2 * +lit + +has,
        };
      })
      .filter(({ elevationDeg }) => elevationDeg >= minElevationDeg)
      .sort((a, b) => b.rank - a.rank || b.elevationDeg - a.elevationDeg)
      .slice(0, antennas)
      .map(({ id }) => id)
      .sort();
  }
}
