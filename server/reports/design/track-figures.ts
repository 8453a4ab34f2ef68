import { type GeoPermissibleObjects, geoAzimuthalEquidistant, geoGraticule } from "d3-geo";
import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { type Place, placeOf } from "../../../shared/analysis/ground.ts";
import { type LoopShape, loopApex } from "../../../shared/analysis/loop-shapes.ts";
import { evenTimesMs, type LoopTrack, type Survey } from "../../../shared/analysis/survey.ts";
import { passApex } from "../../../shared/orbit/apex.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { type Content, type Html, html } from "../formats/html.ts";
import { geoLineThrough, landAt, SvgPen, worldMap, worldPen } from "./map.ts";
import { degrees, placeText } from "./section.ts";

const TRACK_STEP_MS = 6 * MINUTE_MS;
const MAX_TRACK_STEPS = 20_000;
const MAX_DRAWN_STATIONS = 500;
const SMALLEST_DRAWN_DEG = 0.02;
const CLOSE_UP = { width: 1000, height: 520, margin: 70 };
const GRID_STEPS_DEG = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];

function flown(
  { constellation }: Survey,
  satellite: string,
  fromMs: number,
  toMs: number,
  steps: number,
): Vector[] {
  return evenTimesMs(fromMs, toMs, steps).flatMap(
    (at) => constellation.stateOf(satellite, at)?.positionKm ?? [],
  );
}

/** One line for each pass: under SGP4 one pass does not end where the next begins. */
export function loopLines({ passes, timesMs, holderAt }: LoopTrack): GeoPermissibleObjects[] {
  return passes
    .map(({ entryMs, exitMs }) => timesMs.filter((at) => at >= entryMs && at < exitMs))
    .map((times) => times.flatMap((at) => holderAt(at)?.positionKm ?? []))
    .filter((points) => points.length > 1)
    .map(geoLineThrough);
}

/** Each ground track once, however many satellites and loops share it. */
function groundTracks(survey: Survey): GeoPermissibleObjects[] {
  const { constellation, fromMs } = survey;
  const toMs = fromMs + constellation.repeatS * SECOND_MS;
  const steps = Math.min(Math.ceil((toMs - fromMs) / TRACK_STEP_MS), MAX_TRACK_STEPS);
  const drawn = new Set<string>();
  return constellation.loops.flatMap(({ id }) => {
    const holders = constellation.passesOf(id, fromMs, toMs).map(({ satellite }) => satellite);
    const [first] = holders;
    if (first === undefined || drawn.has(first)) return [];
    for (const holder of holders) drawn.add(holder);
    return geoLineThrough(flown(survey, first, fromMs, toMs, steps));
  });
}

export function stationDots(pen: SvgPen, stations: readonly Station[]): Content {
  return stations.slice(0, MAX_DRAWN_STATIONS).map((station) => pen.dot(station.role, station, station.name));
}

/** A loop that has several places is named at each of them. */
export function namedApexes(loops: readonly LoopShape[]): { apex: Place; name: string }[] {
  return loops.flatMap(({ id, apexes }) =>
    apexes.map((apex, index) => ({
      apex,
      name: apexes.length > 1 ? `${id} (${index + 1} of ${apexes.length})` : id,
    })),
  );
}

export function trackFigure(survey: Survey, { loops }: DesignAnalysis, stations: readonly Station[]): Html {
  const pen = worldPen();
  const over = [
    groundTracks(survey).map((track) => pen.shape("track", track)),
    survey.loops.flatMap(loopLines).map((line) => pen.shape("loop", line)),
    stationDots(pen, stations),
    namedApexes(loops).map(({ apex, name }) => pen.label(apex, name, { style: "name", gap: 14 })),
    stations.slice(0, MAX_DRAWN_STATIONS).map((station) => pen.label(station, station.name)),
  ];
  return html`<figure>${worldMap("The ground track and its loops", pen.shape("land", landAt("110m")), over)}
<figcaption>The ground track. Satellites transmit only in the loops, drawn thick.
${stations.length > 0 && "Filled dots are gateways, and open ones terminals."}</figcaption></figure>`;
}

/** One pass through the first loop, with the way in and the way out. */
export function closeUpFigure(survey: Survey, { loops: [shape] }: DesignAnalysis): Content {
  const track = survey.loops.find(({ id }) => id === shape?.id);
  const pass = track?.passes.at(-1);
  if (!shape || !track || !pass || shape.latSpanDeg < SMALLEST_DRAWN_DEG) return null;
  const { satellite } = pass;
  const entryMs = Math.max(pass.entryMs, track.timesMs[0] ?? 0);
  const exitMs = Math.min(pass.exitMs, entryMs + 2 * survey.constellation.dwellS * SECOND_MS);
  const dwellMs = exitMs - entryMs;
  const loop = geoLineThrough(flown(survey, satellite, entryMs, exitMs, 200));
  const several = shape.apexes.length > 1;
  const apex = (several && passApex(survey.constellation, pass)) || loopApex(shape);
  const { width, height, margin } = CLOSE_UP;
  const projection = geoAzimuthalEquidistant()
    .rotate([-apex.lonDeg, -apex.latDeg])
    .fitExtent(
      [
        [margin, margin / 2],
        [width - margin, height - 1.5 * margin],
      ],
      loop,
    )
    .clipExtent([
      [0, 0],
      [width, height],
    ]);
  const pen = new SvgPen(projection, width, height);

  const stepDeg = GRID_STEPS_DEG.find((step) => step * 6 >= shape.latSpanDeg) ?? 30;
  const reachDeg = 30 * stepDeg;
  const grid = geoGraticule()
    .extent([
      [apex.lonDeg - Math.min(reachDeg, 180), Math.max(apex.latDeg - reachDeg, -89)],
      [apex.lonDeg + Math.min(reachDeg, 180), Math.min(apex.latDeg + reachDeg, 89)],
    ])
    .step([stepDeg, stepDeg])
    .precision(stepDeg / 2)();
  const placeAt = (timeMs: number): ReturnType<typeof placeOf>[] =>
    flown(survey, satellite, timeMs, timeMs, 1).slice(1).map(placeOf);
  const ends = placeAt(entryMs).map((place) => [
    pen.dot("handover", place, "Handover", 6),
    pen.label(place, `Handover ${placeText(place)}`, { style: "name", gap: 22 }),
  ]);
  const apexLabel = pen.label(apex, `Apex ${placeText(apex)}`, { style: "name", gap: 50 });
  const [markMs, unit, unitMs] =
    dwellMs > 2 * HOUR_MS ? [HOUR_MS, "h", HOUR_MS] : [15 * MINUTE_MS, "min", MINUTE_MS];
  const marks = Array.from(
    { length: Math.ceil(dwellMs / markMs - 0.25) - 1 },
    (_, at) => (at + 1) * markMs,
  ).map((ms) =>
    placeAt(entryMs + ms).map((place) => {
      const text = `${ms / unitMs} ${unit}`;
      const leftFirst = pen.pixelOf(place)[0] < pen.pixelOf(apex)[0];
      return [pen.dot("terminal", place, text), pen.label(place, text, { leftFirst, gap: 14 })];
    }),
  );
  return html`<figure><svg role="img" aria-label="${shape.id} close up" viewBox="0 0 ${width} ${height}">
<rect class="sea" width="${width}" height="${height}"/>${pen.shape("land", landAt("50m"))}${pen.shape("grid", grid)}
${pen.shape("track", geoLineThrough(flown(survey, satellite, entryMs - dwellMs / 2, exitMs + dwellMs / 2, 400)))}
${pen.shape("loop", loop)}${ends}${marks}${apexLabel}</svg>
<figcaption>${several && `One of the ${shape.apexes.length} places of `}${shape.id} close up, with the time since ${satellite} took it over. The loop spans
${degrees(shape.latSpanDeg)} of latitude and ${degrees(shape.lonSpanDeg)} of longitude. Grid lines are ${stepDeg}° apart.
</figcaption></figure>`;
}
