import { beamOf } from "../../../shared/orbit/antenna-beam.ts";
import { directionOf } from "../../../shared/orbit/look.ts";
import type { AntennaReport, Track } from "../../../shared/protocol/adapter.ts";
import type { Antenna } from "../../../shared/protocol/scene.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceClock } from "../session/adapter-clock.ts";
import { aimAt, type Motion, nextChangeMs, type SiteGeometry } from "./antenna-model.ts";

export interface AntennaSite extends SiteGeometry {
  readonly antenna: Antenna;
  readonly clock: DeviceClock;
  readonly changed: () => void;
  readonly stalled: () => boolean;
}

/** One antenna and its receiver, following one loop. */
export class SimulatedAntenna {
  #site: AntennaSite;
  #track: Track;
  #motion: Motion;
  #state: AntennaState = "idle";
  #lockMs: number | undefined;
  /** Until when the present visibility is known to hold, and for which end of pass that was worked out. */
  #forecast: { motion: Motion; fromMs: number; untilMs: number; changeMs: number } | undefined;
  #wake: TaskHandle | undefined;

  constructor(site: AntennaSite, track: Track, atRunStart: boolean) {
    const { antenna, clock } = site;
    const nowMs = clock.now();
    this.#site = site;
    this.#track = track;
    this.#motion = {
      ...beamOf(antenna, site, track.loop, nowMs),
      sinceMs: nowMs,
      satellite: this.#passAt(nowMs)?.satellite,
      slewDegS: this.#slewDegS,
    };
    if (atRunStart) {
      if (antenna.type === "tracking") this.#motion = { ...this.#motion, axis: this.#targetAt(nowMs) };
      this.#lockMs = nowMs;
    }
    this.#update();
  }

  follow(track: Track): void {
    this.#track = track;
    this.#update();
  }

  /** Goes on as it was, with newer orbits. */
  configure(site: AntennaSite): void {
    this.#site = site;
    this.#forecast = undefined;
    this.#update();
  }

  stop(): void {
    this.#wake?.cancel();
  }

  report(): AntennaReport {
    const { loop } = this.#track;
    if (this.#state === "idle") return { loop, state: "idle" };
    const { axis } = aimAt(this.#site, this.#motion, this.#site.clock.now());
    const { azimuthDeg, elevationDeg } = directionOf(this.#site.observer, axis);
    return { loop, state: this.#state, azimuthDeg, elevationDeg };
  }

  get #slewDegS(): number {
    return this.#site.antenna.type === "fixed" || this.#site.stalled() ? 0 : this.#site.antenna.slewDegS;
  }

  #targetAt(timeMs: number): Motion["axis"] {
    return aimAt(this.#site, { ...this.#motion, sinceMs: -Infinity, slewDegS: 1 }, timeMs).axis;
  }

  /** The pass under way; in a gap of the plan, the next, so that the antenna waits where it will begin. */
  #passAt(timeMs: number): Track["passes"][number] | undefined {
    return this.#track.passes.find((pass) => pass.endMs > timeMs);
  }

  #update(): void {
    const { clock, antenna } = this.#site;
    const nowMs = clock.now();
    const pass = this.#passAt(nowMs);
    if (pass?.satellite !== this.#motion.satellite || this.#slewDegS !== this.#motion.slewDegS) {
      const { axis } = aimAt(this.#site, this.#motion, nowMs);
      this.#motion = {
        ...this.#motion,
        axis,
        sinceMs: nowMs,
        satellite: pass?.satellite,
        slewDegS: this.#slewDegS,
      };
    }
    const { visibility } = aimAt(this.#site, this.#motion, nowMs);
    const receiving = visibility === "on-target" && this.#track.lit;
    this.#lockMs = receiving ? (this.#lockMs ?? nowMs + antenna.acquireS * SECOND_MS) : undefined;
    if (this.#lockMs !== undefined) this.#state = nowMs >= this.#lockMs ? "locked" : "acquiring";
    else if (visibility === "on-target") this.#state = "no-carrier";
    else this.#state = visibility === "off-target" ? "off-target" : "idle";

    const lockMs = this.#state === "acquiring" ? (this.#lockMs ?? Infinity) : Infinity;
    const wakeMs = Math.min(lockMs, pass ? this.#visibilityChangeMs(nowMs, pass.endMs) : Infinity);
    this.#wake?.cancel();
    if (wakeMs === Infinity) return;
    this.#wake = clock.at(wakeMs, () => {
      const before = this.#state;
      this.#update();
      if (this.#state !== before) this.#site.changed();
    });
  }

  #visibilityChangeMs(nowMs: number, untilMs: number): number {
    const known = this.#forecast;
    if (
      known?.motion === this.#motion &&
      known.untilMs === untilMs &&
      known.fromMs <= nowMs &&
      nowMs < known.changeMs
    ) {
      return known.changeMs;
    }
    const changeMs = nextChangeMs(this.#site, this.#motion, nowMs, untilMs);
    this.#forecast = { motion: this.#motion, fromMs: nowMs, untilMs, changeMs };
    return changeMs;
  }
}
