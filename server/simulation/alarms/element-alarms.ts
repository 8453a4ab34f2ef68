import { type ElementAge, elementAges } from "../../../shared/orbit/element-age.ts";
import { indexAt } from "../../../shared/orbit/index-at.ts";
import { type Orbits, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Alarms } from "./alarms.ts";

function messageOf({ satellite, ageDays }: ElementAge, limitDays: number): string {
  const days = Math.max(Math.floor(Math.abs(ageDays)), limitDays);
  const span = `${days} ${days === 1 ? "day" : "days"}`;
  const age = ageDays > 0 ? `are ${span} old` : `are for a time ${span} ahead`;
  return `The elements of ${satellite} ${age}, and staleAfterDays is ${limitDays}. Positions and handover times may be far out.`;
}

/** One alarm for the whole fleet. It names the set that is farthest from its epoch, and is updated once a day. */
export function watchElementAge(alarms: Alarms, orbits: Orbits, scheduler: Scheduler): void {
  const { importedSets, staleAfterDays } = orbitSourceOf(orbits);
  if (!importedSets || staleAfterDays === undefined) return;
  const epochsMs = importedSets.map(({ epochMs }) => epochMs).sort((a, b) => a - b);
  alarms.watch(["elements-old"], [], (wakeAt) => {
    const wakeJustAfter = (epochMs: number, days: number): void =>
      wakeAt(Math.floor(epochMs + days * DAY_MS) + 1);
    const ages = elementAges(orbits, scheduler.nowMs);
    const flownEpochsMs = ages.map(({ epochMs }) => epochMs);
    wakeJustAfter(Math.min(...flownEpochsMs), staleAfterDays);
    wakeJustAfter(Math.max(...flownEpochsMs), -staleAfterDays);
    // In a history, another set is flown from the next epoch on.
    wakeAt(Math.ceil(epochsMs[indexAt(epochsMs, (epochMs) => epochMs, scheduler.nowMs) + 1] ?? Infinity));
    const [worst] = ages;
    if (!worst?.stale) return [];
    wakeJustAfter(worst.epochMs, Math.ceil(worst.ageDays));
    const message = messageOf(worst, staleAfterDays);
    return [{ kind: "elements-old", target: "elements", severity: "warning", message }];
  });
}
