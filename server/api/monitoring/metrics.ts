import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { SWITCH_ERROR_BUCKETS_MS } from "../../../shared/protocol/frame.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import { type AddGauge, addBoardGauges } from "./board-gauges.ts";

export interface Metrics {
  readonly contentType: string;
  text(): Promise<string>;
}

function addGauges(
  registry: Registry,
  feed: Feed,
  isPublishing: () => boolean | undefined,
  clients: () => Record<string, number>,
): void {
  const gauge: AddGauge = (name, help, labelNames, samples) =>
    new Gauge({
      name,
      help,
      labelNames,
      registers: [registry],
      collect(): void {
        this.reset();
        for (const [labels, value] of samples()) this.set(labels, value);
      },
    });
  addBoardGauges(gauge, feed);
  gauge("loopkeeper_tick_lag_seconds", "How far the ticks are behind the clock, in wall time.", [], () => [
    [{}, feed.frame.lagMs / SECOND_MS],
  ]);
  gauge("loopkeeper_ticks_per_sample", "Above 1 when ticks are passed over.", [], () => [
    [{}, feed.frame.ticksPerSample],
  ]);
  gauge("loopkeeper_simulation_time_seconds", "Since 1970.", [], () => [[{}, feed.frame.timeMs / SECOND_MS]]);
  gauge("loopkeeper_clock_rate", "Simulated seconds per second; 0 while paused.", ["mode"], () => {
    const { rate, paused, locked } = feed.frame.replay ?? feed.board.clock;
    return [[{ mode: feed.source.replay ? "replay" : locked ? "live" : "rehearsal" }, paused ? 0 : rate]];
  });
  gauge("loopkeeper_publishing", "With --redis, 1 while Redis is up to date.", ["to"], () =>
    isPublishing() === undefined ? [] : [[{ to: "redis" }, Number(isPublishing())]],
  );
  gauge("loopkeeper_event_sequence", "The number of the run's last event.", [], () => [[{}, feed.board.seq]]);
  gauge("loopkeeper_clients", "Open connections, without the built-in adapters.", ["kind"], () =>
    Object.entries(clients()).map(([kind, count]) => [{ kind }, count]),
  );
  gauge("process_resident_memory_bytes", "Resident memory size in bytes.", [], () => [
    [{}, process.memoryUsage.rss()],
  ]);
  gauge("nodejs_heap_size_used_bytes", "Heap in use, in bytes.", [], () => [
    [{}, process.memoryUsage().heapUsed],
  ]);
}

/** Prometheus metrics, all from the feed, so that a relay has the same. */
export function followMetrics(
  feed: Feed,
  isPublishing: () => boolean | undefined,
  clients: () => Record<string, number>,
): Metrics {
  const registry = new Registry();
  const registers = [registry];
  const handovers = new Counter({
    name: "loopkeeper_handovers_total",
    help: "Handovers, verified or failed.",
    labelNames: ["loop", "outcome"],
    registers,
  });
  const alarms = new Counter({
    name: "loopkeeper_alarms_raised_total",
    help: "Alarms raised.",
    labelNames: ["kind"],
    registers,
  });
  const switchErrors = new Histogram({
    name: "loopkeeper_switch_error_seconds",
    help: "The size of the difference between observed and planned switches.",
    buckets: SWITCH_ERROR_BUCKETS_MS.map((boundMs) => Number((boundMs / SECOND_MS).toPrecision(3))),
    registers,
  });
  addGauges(registry, feed, isPublishing, clients);
  feed.resets$.subscribe(() => {
    for (const { id: loop } of feed.constellation.loops)
      for (const outcome of ["verified", "failed"]) handovers.inc({ loop, outcome }, 0);
  });
  feed.events$.subscribe((events) => {
    for (const event of events) {
      if (event.type === "handover") handovers.inc({ loop: event.loop, outcome: "verified" });
      if (event.type === "handover-failed") handovers.inc({ loop: event.loop, outcome: "failed" });
      if (event.type === "alarm" && event.change === "raised") alarms.inc({ kind: event.kind });
      if (event.type === "command" && event.switchErrorMs !== undefined)
        switchErrors.observe(Math.abs(event.switchErrorMs) / SECOND_MS);
    }
  });
  return { contentType: registry.contentType, text: () => registry.metrics() };
}
