import type { Interval } from "../../../../shared/time/interval.ts";
import "uplot/dist/uPlot.min.css";
import "./charts.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { TEXT_REM } from "../../canvas/pen.ts";
import { useSize } from "../../controls/use-size.ts";
import type { StationLook } from "../../geometry/station-look.ts";
import { theme } from "../../state/theme.ts";
import { ticksOf, tickText } from "../../time-chart/time-axis.ts";
import { clockText, numberText } from "../../wording/quantities.ts";
import type { Sample } from "./samples.ts";

interface ChartProps {
  readonly title: string;
  readonly unit: string;
  readonly quantity: "elevationDeg" | "delayMs" | "dopplerKHz";
  readonly samples: readonly Sample[];
  readonly range: Interval;
  readonly nowMs: number;
  readonly present: StationLook | undefined;
}

export function LineChart({ title, unit, quantity, samples, range, nowMs, present }: ChartProps): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const nowLine = useRef(document.createElement("div"));
  const size = useSize(holder).value;
  const plot = useRef<uPlot | undefined>(undefined);
  const shown = useRef(range);
  shown.current = range;
  const hovered = useSignal<number | null | undefined>(undefined);

  useLayoutEffect(() => {
    if (!holder.current || size.heightPx === 0) return undefined;
    const style = getComputedStyle(holder.current);
    const token = (name: string): string => style.getPropertyValue(`--${name}`);
    const { remPx } = size;
    const axis = {
      stroke: token("muted"),
      font: `${TEXT_REM * remPx}px ${token("font")}`,
      grid: { stroke: token("line"), width: 1 },
      ticks: { show: false },
      gap: 3,
    };
    const options: uPlot.Options = {
      width: size.widthPx,
      height: size.heightPx,
      padding: [0.5 * remPx, 1.6 * remPx, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, setScale: false }, sync: { key: "station" } },
      scales: { x: { time: false, range: () => [shown.current.fromMs, shown.current.toMs] } },
      axes: [
        {
          ...axis,
          size: 1.4 * remPx,
          splits: () => ticksOf(shown.current, size.widthPx / (6 * remPx)).map(({ timeMs }) => timeMs),
          values: (_plot, times) => times.map((timeMs) => tickText(timeMs, Infinity)),
        },
        {
          ...axis,
          size: 4 * remPx,
          space: 1.7 * remPx,
          values: (_plot, values) => values.map((value) => numberText(value || 0)),
        },
      ],
      series: [
        {},
        {
          stroke: token("accent"),
          width: 1.6,
          dash: [6, 3].map((px) => px * devicePixelRatio),
          points: { show: false },
        },
      ],
      hooks: {
        setCursor: [
          ({ cursor }) => {
            hovered.value = cursor.idx;
          },
        ],
      },
    };
    plot.current = new uPlot(options, [[], []], holder.current);
    nowLine.current.className = "now-line";
    plot.current.over.append(nowLine.current);
    return () => plot.current?.destroy();
  }, [size, theme.value]);
  useLayoutEffect(() => {
    plot.current?.setData([
      samples.map(({ timeMs }) => timeMs),
      samples.map(({ look }) => look?.[quantity] ?? null),
    ]);
  }, [samples, size, theme.value]);
  useLayoutEffect(() => {
    nowLine.current.style.left = `${(100 * (nowMs - range.fromMs)) / (range.toMs - range.fromMs)}%`;
  });

  const sample = samples[hovered.value ?? -1];
  const value = (sample ? sample.look : present)?.[quantity];
  return (
    <section class="line-chart" aria-label={title}>
      <header>
        <h3>
          {title} <span class="muted">({unit.trim()})</span>
        </h3>
        <p>
          <span class="muted">{sample ? clockText(sample.timeMs) : "now"}</span>{" "}
          <span class="predicted">{value === undefined ? "–" : `${value.toFixed(2)}${unit}`}</span>
        </p>
      </header>
      <div ref={holder} class="plot" role="img" aria-label={`${title} against time`} />
    </section>
  );
}
