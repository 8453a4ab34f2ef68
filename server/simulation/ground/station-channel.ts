import { beamOf, separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import { LIGHT_SPEED_KM_S } from "../../../shared/orbit/earth.ts";
import { clearsMask, type ElevationMask, maskOf } from "../../../shared/orbit/horizon.ts";
import { lookAt, type Observer, observerAt } from "../../../shared/orbit/look.ts";
import { dopplerHz, freeSpaceLossDb, HZ_PER_MHZ, pointingLossDb } from "../../../shared/orbit/radio.ts";
import type { ChannelLink, HandoverStep, SignalPath } from "../../../shared/protocol/channel.ts";
import type { Carriers, Scene, Station } from "../../../shared/protocol/scene.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceLink } from "../devices/device-link.ts";
import type { Hold } from "../switching/holds.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import type { Occupancy } from "../switching/occupancy.ts";

/** Far enough to find the next holder when some satellites have failed. */
const LOOKAHEAD_DWELLS = 4;

interface Dependencies {
  readonly scene: Pick<Scene, "carriers" | "minElevationDeg">;
  readonly plans: LoopPlans;
  readonly occupancy: Occupancy;
  readonly link: DeviceLink | undefined;
}

/** The radio paths between one station and the loops, by the live plan. */
export class StationChannel {
  readonly carriers: Carriers;
  readonly #uses: Dependencies;
  readonly #station: Station;
  readonly #observer: Observer;
  readonly #mask: ElevationMask;
  readonly #onlyLoop: string | undefined;
  readonly #loops: readonly string[];
  readonly #beamwidthsDeg = new Map<string, number>();

  constructor(station: Station, onlyLoop: string | undefined, dependencies: Dependencies) {
    const { scene, plans } = dependencies;
    this.carriers = station.carriers ?? scene.carriers;
    this.#uses = dependencies;
    this.#station = station;
    this.#observer = observerAt(station);
    this.#mask = maskOf(station, scene.minElevationDeg);
    this.#onlyLoop = onlyLoop;
    this.#loops = onlyLoop === undefined ? plans.plan.constellation.loops.map(({ id }) => id) : [onlyLoop];
  }

  linksAt(timeMs: number): ChannelLink[] {
    return this.#loops.flatMap((loop) => {
      const path = this.#holderAt(loop, timeMs);
      if (!path || !this.#wanted(path)) return [];
      const { state, satellite } = this.#uses.occupancy.of(loop);
      const errorDeg = this.#pointingErrorDeg(loop, path);
      return {
        loop,
        ...path,
        inView: clearsMask(this.#mask, path),
        lit: satellite !== null,
        occupancy: state,
        pointingErrorDeg: errorDeg,
        pointingLossDb: errorDeg === null ? null : pointingLossDb(errorDeg, this.#beamwidthDeg(loop, timeMs)),
      };
    });
  }

  /** Each loop's next handover after `timeMs`, and any others within `aheadMs`. */
  stepsAfter(timeMs: number, aheadMs: number): HandoverStep[] {
    const { plan } = this.#uses.plans;
    const { constellation } = plan;
    const untilMs = timeMs + aheadMs + LOOKAHEAD_DWELLS * constellation.dwellS * SECOND_MS;
    return this.#loops
      .flatMap((loop) => {
        const holds = plan.holds(loop, timeMs, untilMs);
        const next = holds.find(({ startMs }) => startMs > timeMs);
        return holds.flatMap((hold, index) => {
          const due = hold === next || (hold.startMs > timeMs && hold.startMs <= timeMs + aheadMs);
          return due ? this.#step(holds[index - 1], hold) : [];
        });
      })
      .sort((a, b) => a.timeMs - b.timeMs);
  }

  #step(before: Hold | undefined, { loop, satellite, startMs }: Hold): HandoverStep[] {
    const incoming = this.#pathTo(satellite, startMs);
    const outgoing = (before && this.#pathTo(before.satellite, before.endMs)) ?? null;
    if (!incoming || !(this.#wanted(incoming) || (outgoing && this.#wanted(outgoing)))) return [];
    const change = outgoing && {
      delayMs: incoming.delayMs - outgoing.delayMs,
      uplinkDopplerHz: incoming.uplinkDopplerHz - outgoing.uplinkDopplerHz,
      downlinkDopplerHz: incoming.downlinkDopplerHz - outgoing.downlinkDopplerHz,
    };
    const gapMs = before ? startMs - before.endMs - 2 * this.#uses.plans.plan.marginMs : null;
    return [{ loop, time: isoTime(startMs), timeMs: startMs, outgoing, incoming, change, gapMs }];
  }

  #holderAt(loop: string, timeMs: number): SignalPath | undefined {
    const { plans } = this.#uses;
    const covers = (hold: Hold): boolean => hold.startMs <= timeMs && timeMs < hold.endMs;
    // The scheduler trails the clock a little, so just after a handover its holder is the old one.
    const { holder } = plans.of(loop);
    const hold = holder && covers(holder) ? holder : plans.plan.holds(loop, timeMs, timeMs).find(covers);
    return hold && this.#pathTo(hold.satellite, timeMs);
  }

  #pathTo(satellite: string, timeMs: number): SignalPath | undefined {
    const state = this.#uses.plans.plan.constellation.stateOf(satellite, timeMs);
    if (!state) return undefined;
    const look = lookAt(this.#observer, state);
    const uplinkHz = this.carriers.uplinkMHz * HZ_PER_MHZ;
    const downlinkHz = this.carriers.downlinkMHz * HZ_PER_MHZ;
    return {
      satellite,
      ...look,
      delayMs: (look.rangeKm / LIGHT_SPEED_KM_S) * SECOND_MS,
      uplinkDopplerHz: dopplerHz(uplinkHz, look.rangeRateKmS),
      downlinkDopplerHz: dopplerHz(downlinkHz, look.rangeRateKmS),
      uplinkLossDb: freeSpaceLossDb(uplinkHz, look.rangeKm),
      downlinkLossDb: freeSpaceLossDb(downlinkHz, look.rangeKm),
    };
  }

  #wanted(path: SignalPath): boolean {
    return this.#onlyLoop !== undefined || clearsMask(this.#mask, path);
  }

  #pointingErrorDeg(loop: string, path: SignalPath): number | null {
    const report = this.#uses.link?.lastReport;
    if (report?.type !== "pointing") return null;
    const { azimuthDeg, elevationDeg } = report.antennas.find((antenna) => antenna.loop === loop) ?? {};
    if (azimuthDeg === undefined || elevationDeg === undefined) return null;
    // A tracking antenna has moved on since it reported, so it is judged by where the satellite was then.
    const target = this.#station.antenna.type === "fixed" ? path : this.#holderAt(loop, report.timeMs);
    return separationDeg({ azimuthDeg, elevationDeg }, target ?? path);
  }

  #beamwidthDeg(loop: string, timeMs: number): number {
    const site = { constellation: this.#uses.plans.plan.constellation, observer: this.#observer };
    const widthDeg =
      this.#beamwidthsDeg.get(loop) ?? beamOf(this.#station.antenna, site, loop, timeMs).widthDeg;
    this.#beamwidthsDeg.set(loop, widthDeg);
    return widthDeg;
  }
}
