import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { Plan } from "./plan.ts";

/** The loops that have a holder at an instant, but that a run keeps dark then for the sake of the GSO arc. */
export function barredLoopsAt(scene: Scene, constellation: Constellation, timeMs: number): string[] {
  const plan = new Plan(constellation, scene);
  const isLit = (loop: string): boolean =>
    plan.holds(loop, timeMs, timeMs).some((hold) => !plan.refusalOf(hold));
  return constellation.loops
    .map(({ id }) => id)
    .filter((loop) => plan.served.passesOf(loop, timeMs, timeMs).length > 0 && !isLit(loop));
}
