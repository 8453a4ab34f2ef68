import type { Scene } from "../../../shared/protocol/scene.ts";
import { MINUTE_MS } from "../../../shared/time/units.ts";
import { constellationOf, isWithin, LOOPS, MARGIN_MS, nearestPass } from "../scenes.ts";

/** This close to its pass, a satellite is in the beams of its loop. */
const NEAR_LOOP_MS = 5 * MINUTE_MS;

/** Of the satellites that are on, those that are surely in a loop, and those that a stretched window could put there. */
export function placed(scene: Scene, on: readonly string[], loop: string, timeMs: number) {
  const possibly = on.filter((satellite) => nearestPass(scene, satellite, timeMs).loop === loop);
  const surely = possibly.filter((id) => isWithin(nearestPass(scene, id, timeMs), timeMs, NEAR_LOOP_MS));
  return { surely, possibly };
}

/** When each payload has really been on, in a run's own time. */
export class OutputHistory {
  /** By how much the times at which the server can have scored these switches may be out, in all. */
  slackMs = 0;
  readonly #switches = new Map<string, { timeMs: number; on: boolean }[]>();

  /** Whatever was noted of it for a later time is dropped: the run has gone back, and lives through that again. */
  note(satellite: string, timeMs: number, on: boolean) {
    const earlier = (this.#switches.get(satellite) ?? []).filter((noted) => noted.timeMs < timeMs);
    this.#switches.set(satellite, earlier.at(-1)?.on === on ? earlier : [...earlier, { timeMs, on }]);
  }

  copy() {
    const copy = new OutputHistory();
    copy.slackMs = this.slackMs;
    for (const [satellite, switches] of this.#switches) copy.#switches.set(satellite, switches);
    return copy;
  }

  /** Undefined before every satellite has been noted. */
  #onAt(atMs: number) {
    const on: string[] = [];
    for (const [satellite, switches] of this.#switches) {
      const last = switches.findLast(({ timeMs }) => timeMs <= atMs);
      if (!last) return undefined;
      if (last.on) on.push(satellite);
    }
    return on;
  }

  /** Bounds on what a score measures, in milliseconds. Time before the first note counts as anything. */
  totals(scene: Scene, fromMs: number, toMs: number) {
    const loops = LOOPS.map((id) => ({ id, leastDarkMs: 0, mostDarkMs: toMs - fromMs, leastOverlapMs: 0 }));
    let leastOutsideMs = 0;
    const edgesMs = LOOPS.flatMap((loop) => constellationOf(scene).passesOf(loop, fromMs, toMs))
      .flatMap(({ entryMs, exitMs }) => [entryMs, exitMs])
      .flatMap((ms) => [ms - NEAR_LOOP_MS, ms - MARGIN_MS, ms + MARGIN_MS, ms + NEAR_LOOP_MS]);
    const cutsMs = [
      ...edgesMs,
      ...[...this.#switches.values()].flat().map(({ timeMs }) => timeMs),
      fromMs,
      toMs,
    ]
      .filter((ms) => fromMs <= ms && ms <= toMs)
      .sort((a, b) => a - b);
    for (const [index, endMs] of cutsMs.entries()) {
      const startMs = cutsMs[index - 1] ?? endMs;
      const on = endMs > startMs && this.#onAt(startMs);
      if (!on) continue;
      const [middleMs, spanMs] = [(startMs + endMs) / 2, endMs - startMs];
      for (const loop of loops) {
        const { surely, possibly } = placed(scene, on, loop.id, middleMs);
        if (possibly.length === 0) loop.leastDarkMs += spanMs;
        if (surely.length > 0) loop.mostDarkMs -= spanMs;
        if (surely.length > 1) loop.leastOverlapMs += spanMs;
      }
      if (on.some((id) => !isWithin(nearestPass(scene, id, middleMs), middleMs, MARGIN_MS)))
        leastOutsideMs += spanMs;
    }
    return { loops, leastOutsideMs };
  }
}
