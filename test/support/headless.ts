import fc from "fast-check";
import { attachBuiltIns } from "../../server/runs/rehearsal/in-memory-adapters.ts";
import { bulkSgp4 } from "../../server/simulation/bulk-sgp4.ts";
import { Clock } from "../../server/simulation/kernel/clock.ts";
import { Simulation } from "../../server/simulation/simulation.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import type { EventOf, EventType, RunEvent } from "../../shared/protocol/events.ts";
import type { Policy, Scene } from "../../shared/protocol/scene.ts";
import { DAY_MS } from "../../shared/time/units.ts";

export const EPOCH_MS = Date.UTC(2026, 0, 1);

export function only<Type extends EventType>(events: readonly RunEvent[], type: Type) {
  return events.filter((event): event is EventOf<Type> => event.type === type);
}

/** A simulation that has no adapters yet. */
export function unequipped(scene: Scene, startMs = EPOCH_MS) {
  const constellation = createConstellation(scene.orbits, bulkSgp4);
  return new Simulation({ scene, constellation }, new Clock(startMs));
}

/** A simulation with simulated adapters on in-memory links, and every event that it has emitted. */
export function headless(scene: Scene, startMs = EPOCH_MS) {
  const simulation = unequipped(scene, startMs);
  const events: RunEvent[] = [];
  simulation.log.events$.subscribe((event) => events.push(event));
  attachBuiltIns(simulation);
  return { simulation, events };
}

export const anyDesign = fc
  .record({ n: fc.integer({ min: 1, max: 6 }), extra: fc.integer({ min: 1, max: 30 }), two: fc.boolean() })
  .chain(({ n, extra, two }) =>
    fc.integer({ min: -180, max: 360 }).map((lonDeg) => ({
      n,
      loopHours: ((n + 1) * 24) / (2 * (n + 1) + extra),
      trackLongitudesDeg: two ? [lonDeg, lonDeg - 17] : [lonDeg],
    })),
  );

export const anyStartMs = fc
  .tuple(fc.integer({ min: -20 * 365, max: 50 * 365 }), fc.integer({ min: 0, max: DAY_MS }))
  .map(([days, ms]) => EPOCH_MS + days * DAY_MS + ms);

export const anyPolicy: fc.Arbitrary<Policy> = fc.oneof(
  fc.constant({ policy: "simultaneous" as const }),
  fc.integer({ min: 1, max: 120 }).map((overlapS) => ({ policy: "make-before-break" as const, overlapS })),
  fc.integer({ min: 1, max: 120 }).map((guardS) => ({ policy: "break-before-make" as const, guardS })),
);
