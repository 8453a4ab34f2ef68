import { scratchFile } from "./scratch.ts";

const EPOCH = "2026-01-01T00:00:00";

/** A config of two made-up Molniya satellites on one track, as one loop. Its passes lie half the Earth apart. */
export function molniyaConfig(): string {
  const sets = [180, 0].map((MEAN_ANOMALY, index) => ({
    OBJECT_NAME: `M${index + 1}`,
    NORAD_CAT_ID: 90_001 + index,
    EPOCH,
    MEAN_MOTION: 2.006,
    ECCENTRICITY: 0.71,
    INCLINATION: 63.4,
    RA_OF_ASC_NODE: 100 + 90 * index,
    ARG_OF_PERICENTER: 270,
    MEAN_ANOMALY,
    BSTAR: 0,
  }));
  const elements = scratchFile("molniya.json", JSON.stringify(sets));
  const constellation = { elements, loops: [{ id: "North", satellites: ["M*"] }] };
  return scratchFile("config.json", JSON.stringify({ epoch: `${EPOCH}Z`, constellation }));
}
