import type { Size } from "../controls/use-size.ts";
import type { Box, Point } from "./labels.ts";

const PAGE_COLOURS = ["panel", "line", "text", "muted", "accent", "on-tone"] as const;
const MAP_COLOURS = ["sea", "land", "coast", "graticule", "track", "arc"] as const;
const TONE_COLOURS = ["good", "commanded", "simulated", "caution", "alarm", "unknown"] as const;
const TOKENS = [...PAGE_COLOURS, ...MAP_COLOURS, ...TONE_COLOURS, "font"] as const;
export type Colour = Exclude<(typeof TOKENS)[number], "font">;

export interface LineStyle {
  readonly colour: Colour;
  readonly widthRem: number;
  readonly dashRem?: readonly number[];
}

export const TEXT_REM = 0.8;
const REMEMBERED_WIDTHS = 500;

/** The browser's own count of device pixels, unless it is far off, as it is on an emulated screen. */
function pixelsOf(lengthPx: number, counted = 0): number {
  const pixels = lengthPx * devicePixelRatio;
  return Math.abs(counted - pixels) < 1 ? counted : Math.round(pixels);
}

/** Draws on a canvas in the present theme's tokens, in CSS pixels and at the screen's full resolution. */
export class Pen {
  readonly context: CanvasRenderingContext2D;
  readonly remPx: number;
  readonly size: Size;
  readonly #tokens: Record<(typeof TOKENS)[number], string>;
  readonly #widths = new Map<string, number>();
  #face = "";

  constructor(canvas: HTMLCanvasElement, size: Size) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    canvas.width = pixelsOf(size.widthPx, size.pixels?.inlineSize);
    canvas.height = pixelsOf(size.heightPx, size.pixels?.blockSize);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = "round";
    context.textBaseline = "middle";
    context.textAlign = "center";
    const style = getComputedStyle(canvas);
    const tokens = TOKENS.map((name) => [name, style.getPropertyValue(`--${name}`)]);
    this.#tokens = Object.fromEntries(tokens);
    this.size = size;
    this.context = context;
    this.remPx = size.remPx;
    this.setWeight(400);
  }

  get bounds(): Box {
    return { x: 0, y: 0, width: this.size.widthPx, height: this.size.heightPx };
  }

  clear(): void {
    this.context.clearRect(0, 0, this.size.widthPx, this.size.heightPx);
  }

  /** Slanted type is for what is only planned. */
  setWeight(weight: number, slant: "normal" | "italic" = "normal"): void {
    if (this.#face === `${slant} ${weight}`) return;
    this.#face = `${slant} ${weight}`;
    this.context.font = `${this.#face} ${TEXT_REM * this.remPx}px ${this.#tokens.font}`;
  }

  cssOf(colour: Colour): string {
    return this.#tokens[colour];
  }

  /** Draws within a shape alone. */
  within(shape: Path2D, draw: () => void): void {
    const face = this.#face;
    this.context.save();
    this.context.clip(shape);
    draw();
    this.context.restore();
    this.#face = face;
  }

  /** Cached, since measuring makes the browser work out the style of all that has changed in the page. */
  widthOf(text: string): number {
    const key = `${this.#face} ${text}`;
    if (this.#widths.size > REMEMBERED_WIDTHS) this.#widths.clear();
    const width = this.#widths.get(key) ?? this.context.measureText(text).width;
    this.#widths.set(key, width);
    return width;
  }

  fill(path: Path2D, colour: Colour, opacity = 1): void {
    this.context.globalAlpha = opacity;
    this.context.fillStyle = this.#tokens[colour];
    this.context.fill(path);
    this.context.globalAlpha = 1;
  }

  stroke(path: Path2D, { colour, widthRem, dashRem = [] }: LineStyle, opacity = 1): void {
    this.context.globalAlpha = opacity;
    this.context.strokeStyle = this.#tokens[colour];
    this.context.lineWidth = widthRem * this.remPx;
    this.context.setLineDash(dashRem.map((rem) => rem * this.remPx));
    this.context.stroke(path);
    this.context.setLineDash([]);
    this.context.globalAlpha = 1;
  }

  write(text: string, { x, y }: Point, colour: Colour, align: CanvasTextAlign = "center"): void {
    this.context.textAlign = align;
    this.context.fillStyle = this.#tokens[colour];
    this.context.fillText(text, x, y);
  }

  /** Writes in the middle of a box, with a halo that keeps lines from running through the letters. */
  label(text: string, box: Box, colour: Colour): void {
    const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    this.context.textAlign = "center";
    this.context.strokeStyle = this.#tokens.sea;
    this.context.lineWidth = this.remPx / 4;
    this.context.strokeText(text, middle.x, middle.y);
    this.write(text, middle, colour);
  }
}
