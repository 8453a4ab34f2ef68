import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import type { Box, Point } from "../canvas/labels.ts";
import { shortened } from "../canvas/names.ts";
import type { Colour, Pen } from "../canvas/pen.ts";
import { hatching, LINES, rectangle } from "../canvas/symbols.ts";
import { EVIDENCE_TONES } from "../wording/evidence.ts";
import { LOOP_TONES, TONE_SIGNS } from "../wording/states.ts";
import type { Period, TimelineLane } from "./lanes.ts";
import { ticksOf } from "./time-axis.ts";
import { rangeOf, type TimeWindow } from "./time-window.ts";

const AXIS_REM = 1.4;
const TICK_SPACING_REM = 6.5;
const MAX_LANE_REM = 3.2;
const MAX_NAME_CHARACTERS = 16;
/** However short a gap or an overlap is, it is drawn this wide, which leaves room for its sign. */
export const MIN_ANOMALY_REM = 0.85;
/** The worst is drawn last, so that nothing can hide it. */
const ANOMALIES = ["unknown", "overlap", "dark"] as const;

/** Where lanes and times lie on a canvas. */
export class TimelineScale {
  readonly plot: Box;
  readonly range: Interval;
  readonly nowMs: number;
  readonly lanePx: number;

  constructor(pen: Pen, lanes: readonly TimelineLane[], window: TimeWindow, nowMs: number) {
    const { remPx, size } = pen;
    const nameWidthsPx = lanes.map(({ name }) => pen.widthOf(shortened(name, MAX_NAME_CHARACTERS)));
    const x = Math.max(0, ...nameWidthsPx) + 1.4 * remPx;
    this.lanePx = Math.min(MAX_LANE_REM * remPx, (size.heightPx - (AXIS_REM + 0.1) * remPx) / lanes.length);
    this.plot = {
      x,
      y: AXIS_REM * remPx,
      width: size.widthPx - x - 0.7 * remPx,
      height: this.lanePx * lanes.length,
    };
    this.range = rangeOf(window, nowMs);
    this.nowMs = nowMs;
  }

  get msPerPx(): number {
    return (this.range.toMs - this.range.fromMs) / this.plot.width;
  }

  xOf(timeMs: number): number {
    return this.plot.x + (timeMs - this.range.fromMs) / this.msPerPx;
  }

  timeAt(x: number): number {
    return this.range.fromMs + (x - this.plot.x) * this.msPerPx;
  }

  laneAt({ y }: Point): number {
    return Math.floor((y - this.plot.y) / this.lanePx);
  }

  /** Cut just beyond the plot: at a zoom of milliseconds a pass is millions of pixels long. */
  boxOf({ startMs, endMs }: Period, lane: number, inset: number, minPx = 0): Box {
    const left = Math.max(this.xOf(startMs), this.plot.x - 2);
    const right = Math.min(this.xOf(endMs), this.plot.x + this.plot.width + 2);
    const width = Math.max(minPx, right - left);
    const y = this.plot.y + (lane + inset) * this.lanePx;
    return { x: (left + right - width) / 2, y, width, height: (1 - 2 * inset) * this.lanePx };
  }
}

function spellings(name: string): string[] {
  return [...new Set([name, shortened(name, 14), shortened(name, 8)])];
}

function writeIn(pen: Pen, box: Box, texts: readonly string[], colour: Colour): void {
  if (box.height < 0.7 * pen.remPx || box.width < 0.8 * pen.remPx) return;
  const text = texts.find((candidate) => candidate.length === 1 || pen.widthOf(candidate) + 6 < box.width);
  if (text) pen.write(text, { x: box.x + box.width / 2, y: box.y + box.height / 2 + 0.5 }, colour);
}

function drawPlannedAnomaly(pen: Pen, box: Box, colour: Colour): void {
  const shape = rectangle(box);
  pen.fill(shape, "panel");
  pen.within(shape, () => pen.stroke(hatching(box, 0.5 * pen.remPx), { colour, widthRem: 0.07 }, 0.35));
  pen.stroke(shape, { ...LINES.planned, colour });
}

/** Grey if its evidence was not recorded. */
export function drawLit(pen: Pen, box: Box, evidence: Evidence | undefined): void {
  pen.fill(
    rectangle(box),
    evidence ? EVIDENCE_TONES[evidence] : "track",
    evidence === "measured" ? 0.45 : 0.3,
  );
}

function drawLane(pen: Pen, scale: TimelineScale, { observed, planned }: TimelineLane, lane: number): void {
  const minPx = MIN_ANOMALY_REM * pen.remPx;
  pen.setWeight(400, "italic");
  for (const bar of planned) {
    if (bar.state === "lit") {
      const box = scale.boxOf(bar, lane, 0.12);
      pen.stroke(rectangle({ ...box, x: box.x + 1, width: box.width - 2 }), LINES.planned, 0.8);
      const ahead = scale.boxOf({ ...bar, startMs: Math.max(bar.startMs, scale.nowMs) }, lane, 0.12);
      writeIn(pen, ahead, spellings(bar.text), "muted");
    } else {
      const [box, tone] = [scale.boxOf(bar, lane, 0.12, minPx), LOOP_TONES[bar.state]];
      drawPlannedAnomaly(pen, box, tone);
      writeIn(pen, box, [`${TONE_SIGNS[tone]} ${bar.text}`, TONE_SIGNS[tone]], tone);
    }
  }
  pen.setWeight(600);
  for (const bar of observed.filter(({ state }) => state === "lit")) {
    const box = scale.boxOf(bar, lane, 0.2);
    // A hairline tells one holder from the next. A real gap is always wider, and has a sign.
    drawLit(pen, box.width > 4 ? { ...box, x: box.x + 0.5, width: box.width - 1 } : box, bar.evidence);
    const sign = bar.evidence ? `${TONE_SIGNS[EVIDENCE_TONES[bar.evidence]]} ` : "";
    writeIn(
      pen,
      box,
      spellings(bar.text).map((name) => sign + name),
      "text",
    );
  }
  for (const anomaly of ANOMALIES) {
    const tone = LOOP_TONES[anomaly];
    for (const bar of observed.filter(({ state }) => state === anomaly)) {
      const box = scale.boxOf(bar, lane, 0.06, minPx);
      pen.fill(rectangle(box), tone);
      writeIn(pen, box, [`${TONE_SIGNS[tone]} ${bar.text}`, TONE_SIGNS[tone]], "on-tone");
    }
  }
}

function drawAxis(pen: Pen, scale: TimelineScale): void {
  const { plot, range, nowMs } = scale;
  const y = plot.y - 0.6 * pen.remPx;
  const nowX = nowMs >= range.fromMs && nowMs <= range.toMs ? scale.xOf(nowMs) : undefined;
  for (const { timeMs, text } of ticksOf(range, plot.width / (TICK_SPACING_REM * pen.remPx))) {
    const [x, halfPx] = [scale.xOf(timeMs), pen.widthOf(text) / 2];
    pen.stroke(new Path2D(`M${x} ${plot.y - 2}V${plot.y + plot.height}`), LINES.grid, 0.7);
    const clear = nowX === undefined || Math.abs(x - nowX) > halfPx + 1.2 * pen.remPx;
    if (clear && x > halfPx && x + halfPx < pen.size.widthPx) pen.write(text, { x, y }, "muted");
  }
  if (nowX === undefined) return;
  pen.setWeight(700);
  pen.write("now", { x: nowX, y }, "text");
}

export function drawLanes(pen: Pen, scale: TimelineScale, lanes: readonly TimelineLane[]): void {
  const { plot, nowMs } = scale;
  pen.setWeight(400);
  drawAxis(pen, scale);
  pen.setWeight(700);
  for (const [index, { name }] of lanes.entries()) {
    const start = { x: 0.7 * pen.remPx, y: plot.y + (index + 0.5) * scale.lanePx };
    pen.write(shortened(name, MAX_NAME_CHARACTERS), start, "text", "left");
  }
  // Wider than the plot by half a mark, so that a gap at its very edge shows whole.
  const roomPx = (MIN_ANOMALY_REM * pen.remPx) / 2;
  pen.within(rectangle({ ...plot, x: plot.x - roomPx, width: plot.width + 2 * roomPx }), () => {
    const nowX = Math.min(Math.max(scale.xOf(nowMs), -10), pen.size.widthPx + 10);
    pen.fill(rectangle({ ...plot, x: nowX - 0.75, width: 1.5 }), "text");
    for (const [index, lane] of lanes.entries()) drawLane(pen, scale, lane, index);
  });
  pen.setWeight(400);
}
