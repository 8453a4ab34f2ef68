import { loadConfig, sceneFrom } from "../../server/input/configs/load-config.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import { HOUR_MS, isoTime, MINUTE_MS } from "../../shared/time/units.ts";
import { EPOCH_MS } from "./designs.ts";
import { scratchFile } from "./scratch.ts";

/** From when to when a satellite has rows, in hours from the epoch. */
type Spans = [fromHours: number, toHours: number][];

/** An Earth-fixed OEM of a preset's satellites, every five minutes. */
export function oemOfPreset(preset: string, spansOf: (satellite: string) => Spans): string {
  const { satellites, stateOf } = createConstellation(loadConfig(preset).orbits);
  const lines = ["CCSDS_OEM_VERS = 2.0", "CREATION_DATE = 2026-01-01T00:00:00", "ORIGINATOR = TEST"];
  for (const satellite of satellites) {
    for (const [fromMs, toMs] of spansOf(satellite).map((span) =>
      span.map((hours) => EPOCH_MS + hours * HOUR_MS),
    )) {
      const keys = {
        OBJECT_NAME: satellite,
        OBJECT_ID: satellite,
        CENTER_NAME: "EARTH",
        REF_FRAME: "ITRF2020",
        TIME_SYSTEM: "UTC",
      };
      const meta = {
        ...keys,
        START_TIME: isoTime(fromMs),
        STOP_TIME: isoTime(toMs),
        INTERPOLATION: "LAGRANGE",
        INTERPOLATION_DEGREE: 9,
      };
      lines.push("META_START", ...Object.entries(meta).map((pair) => pair.join(" = ")), "META_STOP");
      for (let timeMs = fromMs; timeMs <= toMs; timeMs += 5 * MINUTE_MS) {
        const { positionKm, velocityKmS } = stateOf(satellite, timeMs);
        lines.push([isoTime(timeMs), ...Object.values(positionKm), ...Object.values(velocityKmS)].join(" "));
      }
    }
  }
  return scratchFile(`${preset}.oem`, `${lines.join("\n")}\n`);
}

/** The preset `tundra` as a config, flown from an ephemeris. */
export function tabledTundra(spansOf: (satellite: string) => Spans, more: object = {}) {
  const { stations, services } = loadConfig("tundra");
  return {
    constellation: { ephemeris: oemOfPreset("tundra", spansOf) },
    tickS: 600,
    stations,
    services,
    ...more,
  };
}

/** A config's scene, with the warnings that loading it gives. */
export function loaded(config: object, options: object = {}) {
  const warnings: string[] = [];
  return { scene: sceneFrom(config, ".", { ...options, warn: (line) => warnings.push(line) }), warnings };
}
