import type { Readings } from "../../shared/protocol/frame.ts";
import type { Engine } from "./engine.ts";

export function readingsOf({ hub, router }: Engine): Readings {
  return {
    adapters: hub.links.flatMap(({ kind, id, lastReport, health }) => {
      if (!lastReport) return [];
      const antennas = (lastReport.type === "pointing" ? lastReport.antennas : []).flatMap(
        ({ loop, azimuthDeg, elevationDeg }) =>
          azimuthDeg === undefined || elevationDeg === undefined ? [] : { loop, azimuthDeg, elevationDeg },
      );
      return { kind, id, values: lastReport.values, antennas, ...health };
    }),
    services: router.routes.map(({ service, result }) => ({
      name: service.name,
      delayMs: result && "delayMs" in result ? result.delayMs : null,
    })),
  };
}
