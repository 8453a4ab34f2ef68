import { MINUTE_MS } from "../../../shared/time/units.ts";
import type { Hold } from "./holds.ts";
import type { Plan } from "./plan.ts";

/** This close to its hold, a satellite is still near enough to the crossing point to be in the stations' beams. */
const NEAR_LOOP_MS = 5 * MINUTE_MS;

/** The intervals that touch a span of time, in which a satellite is in or near a loop by the plan or by its orbit. */
export function nearLoops(
  plan: Plan,
  satellite: string,
  spanStartMs: number,
  spanEndMs: number,
): Pick<Hold, "loop" | "startMs" | "endMs">[] {
  const { constellation } = plan;
  const [fromMs, toMs] = [spanStartMs - NEAR_LOOP_MS, spanEndMs + NEAR_LOOP_MS];
  return constellation.loops
    .flatMap(({ id }): Omit<Hold, "pass">[] => [
      ...plan.holds(id, fromMs, toMs),
      ...constellation
        .passesOf(id, fromMs, toMs)
        .map((pass) => ({ ...pass, startMs: pass.entryMs, endMs: pass.exitMs })),
    ])
    .filter((hold) => hold.satellite === satellite)
    .map(({ loop, startMs, endMs }) => ({
      loop,
      startMs: startMs - NEAR_LOOP_MS,
      endMs: endMs + NEAR_LOOP_MS,
    }));
}
