import { merge } from "rxjs";
import { lookAt, type Observer, observerAt } from "../../../shared/orbit/look.ts";
import type { Track } from "../../../shared/protocol/adapter.ts";
import { MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
import type { DeviceLink } from "../devices/device-link.ts";
import { leadMs } from "../devices/lead.ts";
import type { Switching } from "../switching/switching.ts";

interface Directed {
  readonly link: DeviceLink;
  readonly observer: Observer;
  readonly minElevationDeg: number;
  generation: number;
  loops: readonly string[];
  sent: string | undefined;
}

/** A mount does not swing to another loop for a short dark spell. */
const DARK_PATIENCE_MS = MINUTE_MS;

/** Tells each station which loops to follow, and which satellites will hold them. */
export class StationDirector {
  readonly #context: Context;
  readonly #switching: Switching;
  readonly #stations: readonly Directed[];
  readonly #redirect: () => void;
  readonly #darkSinceMs = new Map<string, number>();

  constructor(context: Context, switching: Switching) {
    const { scene, hub, timeline } = context;
    this.#context = context;
    this.#switching = switching;
    this.#stations = scene.stations.flatMap((station) => {
      const link = hub.find("earth-station", station.name);
      const minElevationDeg = station.minElevationDeg ?? scene.minElevationDeg;
      const observer = observerAt(station);
      return link ? { link, observer, minElevationDeg, generation: 0, loops: [], sent: undefined } : [];
    });
    const redirect = timeline.job("point", () => this.direct());
    this.#redirect = redirect;
    switching.occupancy.changes$.subscribe(({ loop, satellite }) => {
      if (satellite !== null) this.#darkSinceMs.delete(loop);
      else if (!this.#darkSinceMs.has(loop)) this.#darkSinceMs.set(loop, timeline.nowMs);
    });
    merge(switching.plans.changes$, switching.occupancy.changes$).subscribe(redirect);
    timeline.jumps$.subscribe(() => {
      for (const loop of this.#darkSinceMs.keys()) this.#darkSinceMs.set(loop, timeline.nowMs);
      for (const station of this.#stations) station.sent = undefined;
    });
    for (const station of this.#stations) {
      station.link.news$.subscribe(({ type }) => type === "attached" && this.resend(station.link));
    }
    timeline.ticks$.subscribe(() => {
      if (hub.outside.size > 0 && this.#stations.some((station) => this.#mustMove(station))) redirect();
    });
  }

  resend(link: DeviceLink): void {
    const station = this.#stations.find((directed) => directed.link === link);
    if (station) station.sent = undefined;
    this.#redirect();
  }

  direct(): void {
    const { hub, timeline } = this.#context;
    const lists = new Map<boolean, { tracks: Track[]; text: string }>();
    for (const station of this.#stations) {
      const { peer } = station.link;
      if (!peer) continue;
      const all = lists.get(peer.stepped) ?? this.#allTracks(!peer.stepped);
      lists.set(peer.stepped, all);
      const { antennas } = peer.hello;
      if (antennas !== undefined) station.loops = this.#choose(station, antennas);
      const tracks =
        antennas === undefined ? all.tracks : all.tracks.filter(({ loop }) => station.loops.includes(loop));
      const text = antennas === undefined ? all.text : JSON.stringify(tracks);
      if (text === station.sent) continue;
      station.sent = text;
      hub.send(station.link, {
        type: "tracks",
        generation: ++station.generation,
        issuedMs: timeline.nowMs,
        tracks,
      });
    }
  }

  #allTracks(onOwnClock: boolean): { tracks: Track[]; text: string } {
    const { constellation, timeline } = this.#context;
    const { plans, occupancy } = this.#switching;
    const tracks = constellation.loops.map(({ id: loop }) => {
      const { holder, next } = plans.of(loop);
      const untilMs = (holder?.endMs ?? timeline.nowMs) + leadMs(this.#context, true);
      const holds = onOwnClock
        ? plans.plan.holds(loop, timeline.nowMs, untilMs + constellation.dwellS * SECOND_MS)
        : [holder, next].filter((hold) => hold !== undefined);
      const passes = holds.map(({ satellite, startMs, endMs }) => ({ satellite, startMs, endMs }));
      return { loop, lit: occupancy.of(loop).satellite !== null, passes };
    });
    return { tracks, text: JSON.stringify(tracks) };
  }

  #mustMove(station: Directed): boolean {
    const antennas = station.link.peer?.hello.antennas;
    return antennas !== undefined && `${this.#choose(station, antennas)}` !== `${station.loops}`;
  }

  /** For a station with few antennas: the loops in view, the lit ones first, then those it has, then the highest. */
  #choose({ observer, minElevationDeg, loops }: Directed, antennas: number): string[] {
    const { constellation, timeline } = this.#context;
    const { nowMs } = timeline;
    return constellation.loops
      .map(({ id }) => {
        const { holder, next } = this.#switching.plans.of(id);
        const satellite = (holder ?? next)?.satellite;
        const state = satellite === undefined ? undefined : constellation.stateOf(satellite, nowMs);
        const darkMs = nowMs - (this.#darkSinceMs.get(id) ?? Infinity);
        const has = loops.includes(id);
        const lit = darkMs < (has ? DARK_PATIENCE_MS : 0);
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
