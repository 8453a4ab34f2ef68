import type { Observable } from "rxjs";
import { type Outage, outAt, outagesOf } from "../../../shared/protocol/outages.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

function stationOutages(scene: Scene, rules: Rules): Outage[] {
  return outagesOf(scene, rules).filter(({ target }) => scene.stations.some(({ name }) => name === target));
}

/** The rules, naming the stations whose outages are under way. Routes, uplinks and viewers then need no clock for them. */
export function withStationsOut(scene: Scene, { stationsOut: _, ...rules }: Rules, nowMs: number): Rules {
  const stationsOut = outAt(stationOutages(scene, rules), nowMs);
  return stationsOut.length > 0 ? { ...rules, stationsOut } : rules;
}

/** Renews the rules as a station's outage begins or ends. Returns what to call when the time has been set. */
export function followStationOutages(
  scene: Scene,
  operator: { readonly rules: Rules; readonly rules$: Observable<Rules>; impose(rules: Rules): void },
  scheduler: Scheduler,
): () => void {
  let wake: TaskHandle | undefined;
  const review = scheduler.job("command", () => {
    const { nowMs } = scheduler;
    const { rules } = operator;
    const outages = stationOutages(scene, rules);
    const edgesMs = outages
      .flatMap(({ fromMs, untilMs }) => [fromMs, untilMs])
      .filter((edgeMs) => edgeMs > nowMs);
    wake?.cancel();
    if (edgesMs.length > 0) wake = scheduler.at(Math.min(...edgesMs), review);
    if (JSON.stringify(outAt(outages, nowMs)) !== JSON.stringify(rules.stationsOut ?? []))
      operator.impose(rules);
  });
  operator.rules$.subscribe(review);
  review();
  return review;
}
