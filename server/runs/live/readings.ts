import { type Readings, SWITCH_ERROR_BUCKETS_MS } from "../../../shared/protocol/frame.ts";
import type { DeviceHub } from "../../simulation/devices/device-hub.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import type { EventLog } from "../../simulation/kernel/event-log.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { RunStats } from "../scoring/run-stats.ts";
import { servicesIn } from "../scoring/score.ts";

/** Each payload's histogram of switch error. It starts afresh with each adapter. */
function countSwitchErrors(hub: DeviceHub, log: EventLog): ReadonlyMap<DeviceLink, number[]> {
  const histograms = new Map<DeviceLink, number[]>();
  for (const link of hub.links)
    link.messages$.subscribe(({ type }) => type === "attached" && histograms.delete(link));
  log.events$.subscribe((event) => {
    if (event.type !== "command" || event.switchErrorMs === undefined) return;
    const link = hub.find("payload", event.satellite);
    if (!link) return;
    const sizeMs = Math.abs(event.switchErrorMs);
    const bucket = SWITCH_ERROR_BUCKETS_MS.filter((boundMs) => sizeMs > boundMs).length;
    const counts = histograms.get(link) ?? new Array<number>(SWITCH_ERROR_BUCKETS_MS.length + 1).fill(0);
    histograms.set(link, counts.with(bucket, (counts[bucket] ?? 0) + 1));
  });
  return histograms;
}

/** Returns a way to take the present readings. */
export function followReadings(
  { hub, router, scheduler, log }: Pick<Simulation, "hub" | "router" | "scheduler" | "log">,
  stats: RunStats,
): () => Readings {
  const histograms = countSwitchErrors(hub, log);
  return () => {
    const totals = servicesIn(stats, scheduler.nowMs);
    return {
      adapters: hub.links.flatMap((link) => {
        const { kind, id, lastReport, timing, adapter, impairment } = link;
        if (!lastReport || impairment?.down) return [];
        const antennas = (lastReport.type === "pointing" ? lastReport.antennas : []).flatMap(
          ({ loop, azimuthDeg, elevationDeg }) =>
            azimuthDeg === undefined || elevationDeg === undefined ? [] : { loop, azimuthDeg, elevationDeg },
        );
        const { values } = lastReport;
        return {
          kind,
          id,
          values,
          antennas,
          ...timing,
          maxRate: adapter?.hello.maxRate,
          switchErrors: histograms.get(link),
        };
      }),
      services: router.routes.map(({ service, result }, index) => ({
        ...totals[index],
        name: service.name,
        delayMs: result && "delayMs" in result ? result.delayMs : null,
      })),
    };
  };
}
