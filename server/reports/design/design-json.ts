import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { gatewayGeoJson } from "../../../shared/analysis/area-geojson.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Finding } from "./findings.ts";

const INSTANT_KEYS = new Map([
  ["timeMs", "time"],
  ["epochMs", "epoch"],
  ["fromMs", "from"],
  ["toMs", "to"],
]);

function withIsoTimes(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const name = INSTANT_KEYS.get(key);
      return name ? [name, isoTime(item)] : [key, item];
    }),
  );
}

/** An analysis as `design --json` prints it: with ISO times, and with GeoJSON outlines. */
export function designJson(analysis: DesignAnalysis, findings: readonly Finding[]): string {
  const gatewayAreas =
    analysis.gatewayAreas?.map((area) => ({
      ...area,
      outline: gatewayGeoJson([area]).features[0]?.geometry,
    })) ?? null;
  return JSON.stringify({ ...analysis, gatewayAreas, findings }, withIsoTimes);
}
