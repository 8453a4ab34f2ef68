import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import type { FoldCoverage } from "../../../shared/analysis/coverage.ts";
import { degreesOfSine, elevationSine, zenithOf } from "../../../shared/analysis/ground.ts";
import { onSphere } from "../../../shared/analysis/least-served.ts";
import type { Survey } from "../../../shared/analysis/survey.ts";
import { type Html, html } from "../formats/html.ts";
import { landAt, WORLD_HEIGHT, WORLD_WIDTH, worldMap, worldPen } from "./map.ts";
import { pngUrl } from "./png.ts";
import { counted, degrees } from "./section.ts";
import { namedApexes } from "./track-figures.ts";

const COLUMNS = 361;
const ROWS = 181;
const PIXELS_PER_DEG = 5;
/** A limit on the number of instants times the number of loops, which bounds the work. */
const MAX_POINTS = 500;
const MIN_INSTANTS = 8;
const UNSERVED = "#e58a7b";
/** One for each 10° of elevation, darker as it rises. */
const BANDS = [
  "#fdf3c8",
  "#e6f0b8",
  "#c2e3b4",
  "#99d3ba",
  "#72c0c4",
  "#55a9cb",
  "#458fc4",
  "#4274b6",
  "#445aa3",
];

/** The lowest elevation of the `fold`-th best loop at each whole degree, row by row from the north-west. */
function elevationGrid({ loops, timesMs }: Survey, { fold, moving }: FoldCoverage): Float32Array {
  const stride = Math.ceil(timesMs.length / Math.max(MAX_POINTS / loops.length, MIN_INSTANTS));
  const instants = [moving.timeMs, ...timesMs.filter((_, at) => at % stride === 0)].map((timeMs) =>
    loops.flatMap(({ holderAt }) => holderAt(timeMs)?.positionKm ?? []),
  );
  return Float32Array.from({ length: COLUMNS * ROWS }, (_, at) => {
    const ground = onSphere(
      zenithOf({ latDeg: 90 - Math.floor(at / COLUMNS), lonDeg: (at % COLUMNS) - 180 }),
    );
    let lowest = 1;
    for (const holders of instants) {
      let [best, second] = [-1, -1];
      for (const holder of holders) {
        const sine = elevationSine(ground, holder);
        second = Math.max(second, Math.min(best, sine));
        best = Math.max(best, sine);
      }
      lowest = Math.min(lowest, fold === 1 ? best : second);
    }
    return degreesOfSine(lowest);
  });
}

function interpolated(grid: Float32Array, x: number, y: number): number {
  const at = Math.floor(y) * COLUMNS + Math.floor(x);
  const along = (start: number): number =>
    (grid[start] ?? 0) * (1 - (x % 1)) + (grid[start + 1] ?? 0) * (x % 1);
  return along(at) * (1 - (y % 1)) + along(at + COLUMNS) * (y % 1);
}

function figureOf(
  survey: Survey,
  coverage: FoldCoverage,
  { loops, minElevationDeg: maskDeg }: DesignAnalysis,
): Html {
  const grid = elevationGrid(survey, coverage);
  const colours = [...BANDS, UNSERVED];
  const used = new Set<number>();
  const image = pngUrl(360 * PIXELS_PER_DEG, 180 * PIXELS_PER_DEG, colours, (x, y) => {
    const elevationDeg = interpolated(grid, (x + 0.5) / PIXELS_PER_DEG, (y + 0.5) / PIXELS_PER_DEG);
    const band =
      elevationDeg < maskDeg ? BANDS.length : Math.min(Math.floor(elevationDeg / 10), BANDS.length - 1);
    used.add(band);
    return band;
  });
  const keys = [BANDS.length, ...BANDS.keys()]
    .filter((band) => used.has(band))
    .map((band) => {
      const text =
        band === BANDS.length ? `below ${maskDeg}°` : `${Math.max(band * 10, maskDeg)}–${band * 10 + 10}°`;
      return html`<li><span style="background: ${colours[band]}"></span>${text}</li>`;
    });
  const pen = worldPen();
  const { fold, moving } = coverage;
  const worst = `Worst: ${degrees(moving.elevationDeg)}`;
  const under = html`<image href="${image}" width="${WORLD_WIDTH}" height="${WORLD_HEIGHT}"/>${pen.shape("coast", landAt("110m"))}`;
  const over = [
    pen.dot("handover", moving, worst, 6),
    pen.label(moving, worst, { style: "name", gap: 10 }),
    namedApexes(loops).map(({ apex, name }) => [
      pen.dot("terminal", apex, name),
      pen.label(apex, name, { style: "name" }),
    ]),
  ];
  return html`<figure class="on-light">${worldMap(`Coverage by ${counted(fold, "loop")}`, under, over)}<ul class="key">${keys}</ul>
<figcaption>The lowest that the ${fold === 1 ? "best" : "second best"} loop gets at each place.</figcaption></figure>`;
}

/** A map for one loop in view, and one for two. */
export function coverageFigures(survey: Survey, analysis: DesignAnalysis): Html[] {
  return analysis.coverage.slice(0, 2).map((fold) => figureOf(survey, fold, analysis));
}
