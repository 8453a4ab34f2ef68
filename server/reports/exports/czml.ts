import { InputError } from "../../../shared/errors/input-error.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { Plan } from "../../simulation/switching/plan.ts";
import { checkSize, type ExportJob, propagatedIntervals, statesThrough } from "./sampling.ts";

const ON_RGBA = [60, 220, 120, 255];
const OFF_RGBA = [140, 140, 150, 255];
const STATION_RGBA = [90, 170, 255, 255];
const INTERPOLATION_DEGREE = 5;
const CLOCK_RATE = 300;
/** Unlike positions, the transmit windows are all held in memory. */
const MAX_WINDOWS = 250_000;

const intervalText = ({ fromMs, toMs }: Interval): string => `${isoTime(fromMs)}/${isoTime(toMs)}`;

function labelOf(text: string): object {
  return { text, font: "12pt sans-serif", horizontalOrigin: "LEFT", pixelOffset: { cartesian2: [10, 0] } };
}

function stationPacket({ name, latDeg, lonDeg, altM }: Station): object {
  return {
    id: `station/${name}`,
    name,
    position: { cartographicDegrees: [lonDeg, latDeg, altM] },
    point: { pixelSize: 7, color: { rgba: STATION_RGBA } },
    label: labelOf(name),
  };
}

/** When each satellite is planned to transmit, in order, under the handover policy and the GSO limit. */
function windowsOf({ scene, constellation, fromMs, toMs }: ExportJob): Map<string, Interval[]> {
  const count = Math.round((constellation.loops.length * (toMs - fromMs)) / SECOND_MS / constellation.dwellS);
  if (count > MAX_WINDOWS) {
    throw new InputError(
      `--hours: this span holds about ${count} passes, and the limit for CZML is ${MAX_WINDOWS}. Use fewer hours.`,
    );
  }
  const plan = new Plan(constellation, scene);
  const windows = new Map(constellation.satellites.map((id): [string, Interval[]] => [id, []]));
  const planned = constellation.loops
    .flatMap(({ id }) => plan.windows(id, fromMs, toMs))
    .filter((window) => plan.gso.violationIn(window) === undefined);
  for (const { satellite, startMs, endMs } of planned.sort((a, b) => a.startMs - b.startMs)) {
    windows.get(satellite)?.push({ fromMs: startMs, toMs: endMs });
  }
  return windows;
}

/** The whole span, cut into the intervals in which a transmitter is on and those in which it is off. */
function onOffPeriods(span: Interval, windows: readonly Interval[]): { interval: string; on: boolean }[] {
  const periods: { interval: string; on: boolean }[] = [];
  let fromMs = span.fromMs;
  const stayUntil = (endMs: number, on: boolean): void => {
    const toMs = Math.min(endMs, span.toMs);
    if (toMs <= fromMs) return;
    periods.push({ interval: intervalText({ fromMs, toMs }), on });
    fromMs = toMs;
  };
  for (const window of windows) {
    stayUntil(window.fromMs, false);
    stayUntil(window.toMs, true);
  }
  stayUntil(span.toMs, false);
  return periods;
}

/** An object's JSON without its closing brace, so that a long last member can follow piece by piece. */
const opened = (object: object): string => JSON.stringify(object).slice(0, -1);

function* positionText(job: ExportJob, index: number, interval: Interval): Generator<string> {
  yield `${opened({
    interval: intervalText(interval),
    referenceFrame: "FIXED",
    interpolationAlgorithm: "LAGRANGE",
    interpolationDegree: INTERPOLATION_DEGREE,
    epoch: isoTime(interval.fromMs),
  })},"cartesian":[`;
  for (const [timeMs, { positionKm }] of statesThrough(job, index, interval)) {
    const metres = [positionKm.x, positionKm.y, positionKm.z].map((km) => Math.round(km * 1000));
    yield `${timeMs === interval.fromMs ? "" : ","}\n${(timeMs - interval.fromMs) / SECOND_MS},${metres}`;
  }
  yield "]}";
}

function* satelliteText(
  job: ExportJob,
  index: number,
  name: string,
  windows: readonly Interval[],
): Generator<string> {
  const intervals = propagatedIntervals(job, name);
  if (intervals.length === 0) return;
  const periods = onOffPeriods(job, windows);
  const availability = intervals.map(intervalText);
  const several = intervals.length > 1;
  yield `,\n${opened({
    id: /^(document$|station\/|satellite\/)/.test(name) ? `satellite/${name}` : name,
    name,
    availability: several ? availability : availability[0],
    label: labelOf(name),
    point: {
      pixelSize: periods.map(({ interval, on }) => ({ interval, number: on ? 12 : 6 })),
      color: periods.map(({ interval, on }) => ({ interval, rgba: on ? ON_RGBA : OFF_RGBA })),
    },
    properties: { transmitting: periods.map(({ interval, on }) => ({ interval, boolean: on })) },
  })},"position":${several ? "[" : ""}`;
  for (const interval of intervals) {
    if (interval !== intervals[0]) yield ",";
    yield* positionText(job, index, interval);
  }
  yield several ? "]}" : "}";
}

/** A CZML document for Cesium: the stations, and each satellite with its transmitter on and off. */
export function* czmlText(job: ExportJob): Generator<string> {
  checkSize(job, job.satellites.length);
  const windows = windowsOf(job);
  const clock = {
    interval: intervalText(job),
    currentTime: isoTime(job.fromMs),
    multiplier: CLOCK_RATE,
    range: "LOOP_STOP",
  };
  yield `[${JSON.stringify({ id: "document", name: job.scene.name, version: "1.0", clock })}`;
  for (const [index, satellite] of job.satellites.entries()) {
    yield* satelliteText(job, index, satellite, windows.get(satellite) ?? []);
  }
  for (const station of job.scene.stations) yield `,\n${JSON.stringify(stationPacket(station))}`;
  yield "]\n";
}
