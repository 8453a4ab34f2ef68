// A headless rehearsal against bare SGP4, and how its time and memory grow with its size.
import { sgp4 } from "satellite.js";
import { loadConfig, sceneFrom } from "../../dist/server/input/configs/load-config.js";
import { rehearse } from "../../dist/server/runs/rehearsal/rehearse.js";
import { recordOf } from "../../dist/shared/orbit/sgp4-orbit.js";
import { quantile, reportRatio } from "./report.mjs";

const DAY_MS = 86_400_000;
const TICK_S = 60;
const DAYS = 120;
const ROUNDS = 3;

const n4 = loadConfig("n4");
const tenStations = n4.stations.filter(({ name }) => !["London", "Accra", "Colombo"].includes(name));

function scenarioOf({ days = DAYS, loopHours = 4, copies = 1 }) {
  const stations = Array.from({ length: copies }, (_, copy) =>
    tenStations.map((station) => ({
      ...station,
      name: station.name + (copy || ""),
      lonDeg: station.lonDeg + copy,
    })),
  ).flat();
  const scene = sceneFrom({
    constellation: { n: 2, loopHours },
    tickS: TICK_S,
    stations,
    services: n4.services,
  });
  const span = { startMs: scene.epochMs, endMs: scene.epochMs + days * DAY_MS };
  return { name: "bench", scene, ...span, seed: 1, steps: [], expectations: [{ metric: "alarms", max: 0 }] };
}

function rehearsal(size, onProgress) {
  const scenario = scenarioOf(size);
  return () => {
    const { score } = rehearse(scenario, { onProgress });
    if (!score.passed || score.handovers.verified === 0) throw new Error("The rehearsal was not nominal.");
  };
}

/** The same 18 satellites, as SGP4 element sets, forwards through the same ticks. */
function bareSgp4() {
  const { satellites } = sceneFrom({ constellation: { n: 2, loopHours: 4, propagator: "sgp4" } }).orbits;
  return () => {
    const records = satellites.map(recordOf);
    let sum = 0;
    for (let minute = 0; minute <= DAYS * 1440; minute += TICK_S / 60) {
      for (const record of records) sum += sgp4(record, minute).position.x;
    }
    if (!Number.isFinite(sum)) throw new Error("SGP4 failed.");
  };
}

/** The median seconds of each piece of work, taken in turns so that a busy moment hits all alike. */
function timed(works) {
  const seconds = works.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, work] of works.entries()) {
      const startMs = performance.now();
      work();
      seconds[index].push((performance.now() - startMs) / 1000);
    }
  }
  return seconds.map((values) => quantile(values, 0.5));
}

const [usual, baseline, satellites, stations, time] = timed([
  rehearsal({}),
  bareSgp4(),
  rehearsal({ loopHours: 0.4 }),
  rehearsal({ copies: 10 }),
  rehearsal({ days: 10 * DAYS }),
]);
reportRatio("120 days of n4 / bare SGP4", { value: usual, baseline, unit: "s", atMost: 1 });
reportRatio("180 satellites / 18", { value: satellites, baseline: usual, unit: "s", atMost: 12 });
reportRatio("100 stations / 10", { value: stations, baseline: usual, unit: "s", atMost: 12 });
reportRatio("1200 days / 120", { value: time, baseline: usual, unit: "s", atMost: 12 });

const heapsMb = [];
rehearsal({ days: 10 * DAYS }, (share) => {
  if (share !== 0.1 && share !== 1) return;
  globalThis.gc();
  heapsMb.push(process.memoryUsage().heapUsed / 1e6);
})();
reportRatio("heap after 1200 days / after 120", {
  value: heapsMb[1],
  baseline: heapsMb[0],
  unit: "MB",
  atMost: 1.1,
});
