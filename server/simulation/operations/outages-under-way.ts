import type { Observable } from "rxjs";
import { edgesMsOf } from "../../../shared/orbit/absences.ts";
import { outAt, outagesOf } from "../../../shared/protocol/outages.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

/** The rules, naming the devices whose outages are under way. Routes, uplinks and holds then need no clock for them. */
export function withOutagesUnderWay(scene: Scene, { inOutage: _, ...rules }: Rules, nowMs: number): Rules {
  const inOutage = outAt(outagesOf(scene, rules), nowMs);
  return inOutage.length > 0 ? { ...rules, inOutage } : rules;
}

/** Renews the rules as an outage begins or ends. Returns what to call when the time has been set. */
export function followOutages(
  scene: Scene,
  operator: { readonly rules: Rules; readonly rules$: Observable<Rules>; impose(rules: Rules): void },
  scheduler: Scheduler,
): () => void {
  let wake: TaskHandle | undefined;
  const review = scheduler.job("command", () => {
    const { nowMs } = scheduler;
    const { rules } = operator;
    const outages = outagesOf(scene, rules);
    const edgesMs = edgesMsOf(outages).filter((edgeMs) => edgeMs > nowMs);
    wake?.cancel();
    if (edgesMs.length > 0) wake = scheduler.at(Math.min(...edgesMs), review);
    if (JSON.stringify(outAt(outages, nowMs)) !== JSON.stringify(rules.inOutage ?? []))
      operator.impose(rules);
  });
  operator.rules$.subscribe(review);
  review();
  return review;
}
