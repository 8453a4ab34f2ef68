import { InputError } from "../../../shared/errors/input-error.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { toEme2000 } from "../../input/ephemerides/frames.ts";
import { LEAP_MIDNIGHTS_MS, splitAtLeapSeconds } from "../../input/ephemerides/leap-seconds.ts";
import { ascii, fileStemsOf, objectNamesOf } from "./oem-names.ts";
import { checkSize, type ExportJob, propagatedIntervals, statesThrough } from "./sampling.ts";

interface OemObject {
  readonly id: string;
  /** Among the job's satellites. */
  readonly index: number;
  readonly name: string;
  readonly objectId: string;
  readonly intervals: readonly Interval[];
}

const INTERPOLATION_DEGREE = 7;

const timeText = (timeMs: number): string => isoTime(timeMs).slice(0, -1);

/**
 * The product's time has no leap seconds, so to a reader whose time has them the orbit halts for each, and must
 * not be interpolated through it. A segment ends a millisecond before, since some readers refuse second 60.
 */
function betweenLeapSeconds(interval: Interval): Interval[] {
  return splitAtLeapSeconds(interval).map(({ fromMs, toMs }) => ({
    fromMs,
    toMs: LEAP_MIDNIGHTS_MS.includes(toMs) ? Math.max(fromMs, toMs - 1) : toMs,
  }));
}

function vectorText({ x, y, z }: Vector, decimals: number): string {
  return `${x.toFixed(decimals)} ${y.toFixed(decimals)} ${z.toFixed(decimals)}`;
}

function keyLines(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join("");
}

function metadata({ name, objectId }: OemObject, { fromMs, toMs }: Interval, stepMs: number): string {
  // A reader needs one more sample than the degree.
  const degree = Math.min(INTERPOLATION_DEGREE, Math.ceil((toMs - fromMs) / stepMs));
  const lines = keyLines({
    OBJECT_NAME: name,
    OBJECT_ID: objectId,
    CENTER_NAME: "EARTH",
    REF_FRAME: "EME2000",
    TIME_SYSTEM: "UTC",
    START_TIME: timeText(fromMs),
    STOP_TIME: timeText(toMs),
    ...(degree > 0 && { INTERPOLATION: "LAGRANGE", INTERPOLATION_DEGREE: degree }),
  });
  return `\nMETA_START\n${lines}META_STOP\n\n`;
}

/** The satellites that can be propagated in the job's span. Throws an InputError if there is none. */
function objectsOf(job: ExportJob): OemObject[] {
  const { scene, satellites, constellation } = job;
  checkSize(job, satellites.length);
  const { importedSets, tables } = orbitSourceOf(scene.orbits);
  const objectIds = new Map((tables?.satellites ?? importedSets)?.map(({ id, objectId }) => [id, objectId]));
  const names = objectNamesOf(constellation.satellites);
  const objects = satellites.flatMap((id, index) => {
    const name = names.get(id) ?? id;
    const intervals = propagatedIntervals(job, id).flatMap(betweenLeapSeconds);
    return intervals.length > 0
      ? { id, index, name, objectId: ascii(objectIds.get(id) ?? name), intervals }
      : [];
  });
  if (objects.length > 0) return objects;
  throw new InputError(
    "--from: no satellite can be propagated in this span. Use one nearer to the elements' epoch.",
  );
}

function* messageText(job: ExportJob, objects: readonly OemObject[], createdMs: number): Generator<string> {
  yield keyLines({ CCSDS_OEM_VERS: "2.0", CREATION_DATE: timeText(createdMs), ORIGINATOR: "LOOPKEEPER" });
  for (const object of objects) {
    for (const interval of object.intervals) {
      yield metadata(object, interval, job.stepMs);
      for (const [timeMs, state] of statesThrough(job, object.index, interval)) {
        const { positionKm, velocityKmS } = toEme2000(state, timeMs);
        yield `${timeText(timeMs)} ${vectorText(positionKm, 6)} ${vectorText(velocityKmS, 9)}\n`;
      }
    }
  }
}

/** One CCSDS Orbit Ephemeris Message in KVN, with a segment for each satellite. */
export function oemText(job: ExportJob, createdMs: number): Iterable<string> {
  const objects = objectsOf(job);
  if (objects.length > 1) {
    job.warn(
      `this OEM holds ${objects.length} satellites, but the standard has one to a message, and some readers ` +
        "insist on that. Use --split --out FOLDER for a file each, or --satellite.",
    );
  }
  return messageText(job, objects, createdMs);
}

/** A message for each satellite, by the name of its file. */
export function oemFiles(job: ExportJob, createdMs: number): Map<string, Iterable<string>> {
  const stems = fileStemsOf(job.constellation.satellites);
  return new Map(
    objectsOf(job).map((one) => [`${stems.get(one.id)}.oem`, messageText(job, [one], createdMs)]),
  );
}
