import { siteOf } from "../../../shared/orbit/earth.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { Run } from "../feed/feed.ts";
import { LOOP_TONES, type LoopTone, TONE_SIGNS } from "../wording/states.ts";
import { type Chart, markBox, placeText, shortened } from "./chart.ts";
import { type Place, placeUnder } from "./geography.ts";
import type { Pen } from "./pen.ts";
import { legsOf } from "./route-legs.ts";
import { drawMarks, LINES } from "./symbols.ts";

/** In a larger fleet only the transmitting satellites are named. */
const MAX_NAMED_SATELLITES = 40;

export interface Moment {
  readonly run: Run;
  readonly board: Board;
  readonly timeMs: number;
  readonly selectedService: string | undefined;
}

function toneOf(board: Board, id: string): LoopTone {
  return LOOP_TONES[board.occupancy.find(({ loop }) => loop === id)?.state ?? "unknown"];
}

function drawLoops(pen: Pen, chart: Chart, board: Board): void {
  for (const { id, ring, outline } of chart.loops) {
    const colour = toneOf(board, id);
    pen.fill(ring, colour, colour === "good" ? 0.16 : 0.3);
    pen.stroke(outline, { ...LINES.loop, colour });
  }
}

function drawLoopLabels(pen: Pen, chart: Chart, board: Board): void {
  pen.setWeight(700);
  for (const { id, label } of chart.loops) {
    if (!label) continue;
    const tone = toneOf(board, id);
    const plate = new Path2D();
    plate.roundRect(label.x, label.y, label.width, label.height, 0.25 * pen.remPx);
    pen.fill(plate, tone === "good" ? "panel" : tone);
    pen.stroke(plate, { colour: tone, widthRem: 0.08 });
    const middle = { x: label.x + label.width / 2, y: label.y + label.height / 2 + 0.5 };
    pen.write(`${TONE_SIGNS[tone]} ${shortened(id)}`, middle, tone === "good" ? tone : "on-tone");
  }
  pen.setWeight(400);
}

function drawRoutes(pen: Pen, chart: Chart, { run, board, timeMs, selectedService }: Moment): void {
  const station = (name: string): Place | undefined => run.scene.stations.find((site) => site.name === name);
  const holder = (id: string): Place | undefined => {
    const satellite = board.occupancy.find(({ loop }) => loop === id)?.satellite;
    return satellite ? placeUnder(run.constellation, satellite, timeMs) : undefined;
  };
  for (const service of run.scene.services) {
    const route = board.routes.find((event) => event.service === service.name)?.route;
    if (!route || "unreachable" in route) continue;
    const selected = service.name === selectedService;
    const opacity = selected ? 1 : selectedService === undefined ? 0.7 : 0.18;
    for (const { kind, ends } of legsOf(service, route, station, holder)) {
      const style = { ...LINES[kind], widthRem: LINES[kind].widthRem * (selected ? 2 : 1) };
      pen.stroke(chart.sheet.pathOf([ends]), style, opacity);
    }
  }
}

function drawStations(pen: Pen, { stations }: Chart): void {
  for (const role of ["terminal", "gateway"] as const) {
    const points = stations.filter(({ station }) => station.role === role).map(({ point }) => point);
    drawMarks(pen, role, points);
  }
  for (const { text, label } of stations) if (label) pen.label(text, label, "text");
}

function drawSatellites(pen: Pen, chart: Chart, { run, board, timeMs }: Moment): void {
  const { satellites: ids } = run.constellation;
  const { values } = run.constellation.statesAt(timeMs);
  const reported = new Map(board.transmitters.map(({ satellite, state }) => [satellite, state]));
  const satellites = ids.flatMap((id, index) => {
    const state = stateIn(values, index);
    if (!state) return [];
    return {
      id,
      transmitter: reported.get(id) ?? "unknown",
      ...chart.sheet.pointOf(siteOf(state.positionKm)),
    };
  });

  const named = satellites.filter(
    ({ transmitter }) => ids.length <= MAX_NAMED_SATELLITES || transmitter === "on",
  );
  const taken = [...chart.taken, ...named.map((point) => markBox(pen, point))];
  for (const satellite of named.slice(0, MAX_NAMED_SATELLITES)) {
    const text = shortened(satellite.id);
    const label = placeText(pen, chart.sheet, text, satellite, taken);
    if (label) pen.label(text, label, satellite.transmitter === "on" ? "good" : "muted");
  }
  for (const state of ["off", "unknown", "on"] as const) {
    drawMarks(
      pen,
      state,
      satellites.filter(({ transmitter }) => transmitter === state),
    );
  }
}

/** Everything above the land, for one frame. */
export function drawLiveLayer(pen: Pen, chart: Chart, moment: Moment): void {
  pen.clear();
  pen.stroke(chart.tracks, LINES.track);
  drawLoops(pen, chart, moment.board);
  drawRoutes(pen, chart, moment);
  drawStations(pen, chart);
  drawLoopLabels(pen, chart, moment.board);
  drawSatellites(pen, chart, moment);
}
