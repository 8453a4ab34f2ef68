import { InputError } from "../../../shared/errors/input-error.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { toEme2000 } from "../../input/ephemerides/frames.ts";
import { checkSize, type ExportJob, propagatedIntervals, statesThrough } from "./sampling.ts";

const INTERPOLATION_DEGREE = 7;

const timeText = (timeMs: number): string => isoTime(timeMs).slice(0, -1);

/** KVN is printable ASCII. */
function ascii(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/gu, "_");
}

function vectorText({ x, y, z }: Vector, decimals: number): string {
  return `${x.toFixed(decimals)} ${y.toFixed(decimals)} ${z.toFixed(decimals)}`;
}

function keyLines(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join("");
}

function metadata(name: string, objectId: string, { fromMs, toMs }: Interval, stepMs: number): string {
  // A reader needs one more sample than the degree.
  const degree = Math.min(INTERPOLATION_DEGREE, Math.ceil((toMs - fromMs) / stepMs));
  const lines = keyLines({
    OBJECT_NAME: ascii(name),
    OBJECT_ID: ascii(objectId),
    CENTER_NAME: "EARTH",
    REF_FRAME: "EME2000",
    TIME_SYSTEM: "UTC",
    START_TIME: timeText(fromMs),
    STOP_TIME: timeText(toMs),
    ...(degree > 0 && { INTERPOLATION: "LAGRANGE", INTERPOLATION_DEGREE: degree }),
  });
  return `\nMETA_START\n${lines}META_STOP\n\n`;
}

/** A CCSDS Orbit Ephemeris Message in KVN, with a segment for each satellite. */
export function* oemText(job: ExportJob, createdMs: number): Generator<string> {
  const { scene, satellites } = job;
  checkSize(job, satellites.length);
  const { importedSets } = orbitSourceOf(scene.orbits);
  const objectIds = new Map(importedSets?.map(({ id, objectId }) => [id, objectId]));
  let header = keyLines({
    CCSDS_OEM_VERS: "2.0",
    CREATION_DATE: timeText(createdMs),
    ORIGINATOR: "LOOPKEEPER",
  });
  for (const [index, satellite] of satellites.entries()) {
    for (const interval of propagatedIntervals(job, satellite)) {
      yield header + metadata(satellite, objectIds.get(satellite) ?? satellite, interval, job.stepMs);
      header = "";
      for (const [timeMs, state] of statesThrough(job, index, interval)) {
        const { positionKm, velocityKmS } = toEme2000(state, timeMs);
        yield `${timeText(timeMs)} ${vectorText(positionKm, 6)} ${vectorText(velocityKmS, 9)}\n`;
      }
    }
  }
  if (header)
    throw new InputError(
      "--from: no satellite can be propagated in this span. Use one nearer to the elements' epoch.",
    );
}
