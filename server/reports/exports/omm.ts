import { isoTime } from "../../../shared/time/units.ts";
import type { NumberedSet } from "./element-sets.ts";

function epochText(epochMs: number): string {
  const wholeMs = Math.floor(epochMs);
  const microseconds = Math.round((epochMs - wholeMs) * 1000);
  const rest = `${microseconds % 1000}`.padStart(3, "0");
  return isoTime(wholeMs + Math.floor(microseconds / 1000)).replace("Z", rest);
}

/** CCSDS Orbit Mean-Elements Messages, as the flat JSON that the public catalogues serve. */
export function ommText(sets: readonly NumberedSet[]): string {
  const messages = sets.map((set) => ({
    OBJECT_NAME: set.id,
    OBJECT_ID: set.objectId ?? "UNKNOWN",
    CENTER_NAME: "EARTH",
    REF_FRAME: "TEME",
    TIME_SYSTEM: "UTC",
    MEAN_ELEMENT_THEORY: "SGP4",
    EPOCH: epochText(set.epochMs),
    MEAN_MOTION: set.meanMotionRevDay,
    ECCENTRICITY: set.eccentricity,
    INCLINATION: set.inclinationDeg,
    RA_OF_ASC_NODE: set.raanDeg,
    ARG_OF_PERICENTER: set.argPerigeeDeg,
    MEAN_ANOMALY: set.meanAnomalyDeg,
    EPHEMERIS_TYPE: 0,
    CLASSIFICATION_TYPE: "U",
    NORAD_CAT_ID: set.catalogNumber,
    ELEMENT_SET_NO: 999,
    REV_AT_EPOCH: 0,
    BSTAR: set.bstar,
    MEAN_MOTION_DOT: set.meanMotionDot,
    MEAN_MOTION_DDOT: set.meanMotionDdot,
  }));
  return `${JSON.stringify(messages, null, 2)}\n`;
}
