import { merge } from "rxjs";
import { clearsMask, type ElevationMask, isBehindHorizon, maskOf } from "../../../shared/orbit/horizon.ts";
import { type Direction, lookAt, type Observer, observerAt } from "../../../shared/orbit/look.ts";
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
  readonly mask: ElevationMask;
  generation: number;
  loops: readonly string[];
  /** The loops that it was last told are dark because its horizon hides them. */
  hidden: readonly string[];
  /** Its last order as text: the tracks, and what keeps its uplink off. */
  sent: [tracks: string, holds: string] | undefined;
}

/** A mount does not swing to another loop for a short dark spell. */
const SHORT_DARK_MS = MINUTE_MS;
const NADIR: Direction = { azimuthDeg: 0, elevationDeg: -90 };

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
      const mask = maskOf(station, scene.minElevationDeg);
      const observer = observerAt(station);
      return link ? { link, observer, mask, generation: 0, loops: [], hidden: [], sent: undefined } : [];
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
      station.hidden = this.#hiddenLoops(station);
      let { tracks } = all;
      if (antennas !== undefined) tracks = tracks.filter(({ loop }) => station.loops.includes(loop));
      if (station.hidden.length > 0)
        tracks = tracks.map((track) =>
          station.hidden.includes(track.loop) ? { ...track, lit: false } : track,
        );
      const text = tracks === all.tracks ? all.text : JSON.stringify(tracks);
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
      // A station changes satellite by its own clock, before it hears that the loop is dark. It would transmit at the arc.
      const passes = holds
        .filter((hold) => !plans.plan.refusalOf(hold))
        .map(({ satellite, startMs, endMs }) => ({ satellite, startMs, endMs }));
      return { loop, lit: occupancy.of(loop).satellite !== null, passes };
    });
    return { tracks, text: JSON.stringify(tracks) };
  }

  #mustMove(station: DirectedStation): boolean {
    const antennas = station.link.adapter?.hello.antennas;
    if (antennas !== undefined) return `${this.#choose(station, antennas)}` !== `${station.loops}`;
    return station.mask.horizon !== undefined && `${this.#hiddenLoops(station)}` !== `${station.hidden}`;
  }

  /** Where a station sees a loop's holder or, between holders, the next one. */
  #directionTo(loop: string, observer: Observer): Direction {
    const { plans, scheduler } = this.#uses;
    const { holder, next } = plans.of(loop);
    const satellite = (holder ?? next)?.satellite;
    const state =
      satellite === undefined ? undefined : plans.plan.constellation.stateOf(satellite, scheduler.nowMs);
    return state ? lookAt(observer, state) : NADIR;
  }

  /**
   * For real hardware that follows every loop. Its adapter may know nothing of horizons, and would transmit into
   * the obstacle, but none transmits to a dark loop. A station with few antennas is never given a hidden loop.
   */
  #hiddenLoops({ link, observer, mask }: DirectedStation): string[] {
    const hello = link.adapter?.hello;
    if (!mask.horizon || !hello || hello.simulated || hello.antennas !== undefined) return [];
    return this.#uses.plans.plan.constellation.loops
      .map(({ id }) => id)
      .filter((loop) => isBehindHorizon(mask, this.#directionTo(loop, observer)));
  }

  /** For a station with few antennas: the loops in view, the lit ones first, then those it has, then the highest. */
  #choose({ observer, mask, loops }: DirectedStation, antennas: number): string[] {
    const { plans, scheduler } = this.#uses;
    const { constellation } = plans.plan;
    const { nowMs } = scheduler;
    return constellation.loops
      .map(({ id }) => {
        const darkMs = nowMs - (this.#darkSinceMs.get(id) ?? Infinity);
        const has = loops.includes(id);
        const lit = darkMs < (has ? SHORT_DARK_MS : 0);
        return { id, direction: this.#directionTo(id, observer), rank: 2 * +lit + +has };
      })
      .filter(({ direction }) => clearsMask(mask, direction))
      .sort((a, b) => b.rank - a.rank || b.direction.elevationDeg - a.direction.elevationDeg)
      .slice(0, antennas)
      .map(({ id }) => id)
      .sort();
  }
}
