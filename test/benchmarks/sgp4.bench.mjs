// SGP4 states through the product's stream, against satellite.js's WebAssembly bulk path alone. The baseline
// gets every instant in one call and leaves its states in TEME; the stream gives Earth-fixed ones, tick by tick.
import { map } from "rxjs";
import { BulkPropagator, createSingleThreadRuntime, EciBaseCalculator } from "satellite.js";
import { sceneFrom } from "../../dist/server/input/configs/load-config.js";
import { bulkSgp4 } from "../../dist/server/simulation/bulk-sgp4.js";
import { Scheduler } from "../../dist/server/simulation/kernel/scheduler.js";
import { createConstellation } from "../../dist/shared/orbit/orbits.js";
import { recordOf } from "../../dist/shared/orbit/sgp4-orbit.js";
import { reportRatio } from "./report.mjs";

const STATES_PER_ROUND = 240_000;
const WARM_UP_ROUNDS = 3;
const ROUNDS = 21;
const TICK_MS = 60_000;
const NO_ADAPTERS = { busy: false, nextMs: Infinity, exchange: () => false, admit: () => true };

const runtime = await createSingleThreadRuntime();

/** CPU time, which includes the garbage collector's threads. */
function nsPerState(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return ((user + system) * 1000) / STATES_PER_ROUND;
}

function compare(count) {
  const { orbits, epochMs } = sceneFrom({
    constellation: { n: 2, loopHours: 72 / count, propagator: "sgp4" },
  });
  const ticks = STATES_PER_ROUND / count;

  const alone = new BulkPropagator({
    runtime,
    calculators: [new EciBaseCalculator()],
    satRecsCount: count,
    datesCount: ticks,
  });
  alone.setSatRecs(orbits.satellites.map(recordOf));

  const constellation = createConstellation(orbits, bulkSgp4);
  const timeline = new Scheduler(epochMs, TICK_MS);
  let last;
  timeline.ticks$.pipe(map((timeMs) => constellation.statesAt(timeMs))).subscribe((states) => {
    last = states;
  });

  const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, (_, round) => {
    const dates = Array.from(
      { length: ticks },
      (_, tick) => new Date(epochMs + (round * ticks + tick) * TICK_MS),
    );
    const baseline = nsPerState(() => {
      alone.setDates(dates);
      alone.run();
    });
    const value = nsPerState(() => timeline.advance(dates.at(-1).getTime(), NO_ADAPTERS));
    if (!(Math.abs(last.values.at(-4) - alone.getRawOutput().eci.position.at(-1)) < 1e-6)) {
      throw new Error("The stream and the baseline ended in different places.");
    }
    return { value, baseline };
  }).slice(WARM_UP_ROUNDS);
  alone.dispose();

  // The two halves of a round run back to back, so whatever else the machine does slows both alike.
  rounds.sort((a, b) => a.value / a.baseline - b.value / b.baseline);
  reportRatio(`${count} satellites, median round`, {
    ...rounds[(ROUNDS - 1) / 2],
    unit: "ns a state",
    atMost: 1.2,
  });
}

compare(24);
compare(2400);
