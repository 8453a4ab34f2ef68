import type { Plan } from "./plan.ts";

/** The loops that have a holder at an instant, but that a run keeps dark then for the sake of the GSO arc. */
export function barredLoopsAt(plan: Plan, timeMs: number): string[] {
  const isLit = (loop: string): boolean =>
    plan.holds(loop, timeMs, timeMs).some((hold) => !plan.refusalOf(hold));
  return plan.served.loops
    .map(({ id }) => id)
    .filter((loop) => plan.served.passesOf(loop, timeMs, timeMs).length > 0 && !isLit(loop));
}
