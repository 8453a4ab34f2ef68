import { loadConfig } from "../../server/input/configs/load-config.ts";
import { Document } from "../../server/input/files/document.ts";
import { scenarioOf } from "../../server/input/scenario-files/load-scenario.ts";
import type { Scenario } from "../../server/input/scenario-files/scenario.ts";
import { attachBuiltIns } from "../../server/runs/rehearsal/in-memory-adapters.ts";
import { HeadlessRun } from "../../server/runs/rehearsal/simulate.ts";
import { bulkSgp4 } from "../../server/simulation/bulk-sgp4.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import type { RunEvent } from "../../shared/protocol/events.ts";
import { only } from "./headless.ts";

/** The first two handovers of L1 on n4: from S3 to S2, and from S2 to S1. */
export const [FIRST, SECOND] = ["2026-01-01T02:59:30.511Z", "2026-01-01T06:58:51.193Z"];

export function scenario(data: object) {
  const document = new Document({ config: "n4", duration: "8h", ...data }, () => "scenario");
  return scenarioOf(document, "test", (config) => ({ scene: loadConfig(config), config }));
}

export function played(given: Scenario, equip = attachBuiltIns) {
  const events: RunEvent[] = [];
  const headless = new HeadlessRun(given, createConstellation(given.scene.orbits, bulkSgp4), equip);
  headless.events$.subscribe((event) => events.push(event));
  headless.runUntil(given.endMs);
  const run = { scenario: given, stats: headless.stats, score: headless.score };
  return {
    ...run,
    events,
    raised: run.score.alarms.map(({ id }) => id),
    outcomes: only(events, "action").map(({ outcome }) => outcome),
    loop: (id: string) => run.score.loops.find((loop) => loop.id === id),
  };
}

/** Rehearses eight hours of n4 with these steps. */
export function drill(timeline: object[], more: object = {}) {
  return played(scenario({ timeline, settings: { tickS: 60 }, ...more }));
}
