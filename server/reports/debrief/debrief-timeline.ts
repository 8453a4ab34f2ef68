import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { formatDuration } from "../../input/scenario-files/times.ts";
import { UNOBSERVED } from "../../runs/scoring/loop-history.ts";
import type { RunStats } from "../../runs/scoring/run-stats.ts";
import type { StateHistory } from "../../runs/scoring/state-history.ts";
import { type Html, html } from "../formats/html.ts";

const WIDTH = 1000;
const LEFT = 150;
const RIGHT = 30;
const ROW = 26;
const BAR = 20;
const CHARACTER_WIDTH = 6.5;
/** Trouble is drawn at least this wide, so that a second of it shows in a day. */
const THINNEST = 3;
const MAX_TICKS = 9;
const TICKS_MS = [SECOND_MS, 10 * SECOND_MS, MINUTE_MS, 5 * MINUTE_MS, 15 * MINUTE_MS, 30 * MINUTE_MS]
  .concat([1, 2, 3, 6, 12].map((hours) => hours * HOUR_MS))
  .concat([1, 2, 7, 30, 90, 500].map((days) => days * DAY_MS));

export const TIMELINE_STYLE = `
.timeline text { font-size: 12px; } .timeline .axis { stroke: var(--line); }
.timeline .fine { fill: var(--good); fill-opacity: .25; stroke: var(--page); }
.timeline .trouble { fill: var(--bad); } .timeline .double { fill: var(--caution); }
.timeline .unknown { fill: var(--line); stroke: var(--ink); stroke-dasharray: 4 2; }
.timeline .mark { fill: var(--accent); } .timeline .inverse { fill: var(--page); }
`;

interface Bar {
  readonly startMs: number;
  readonly endMs: number;
  readonly look: "fine" | "trouble" | "double" | "unknown" | "mark";
  readonly label: string;
}

const LOOKS = {
  lit: "fine",
  up: "fine",
  none: "fine",
  dark: "trouble",
  down: "trouble",
  some: "trouble",
  overlap: "double",
  unknown: "unknown",
} as const;

function barsOf<Value, Class extends keyof typeof LOOKS, Tag extends string>(
  history: StateHistory<Value, Class, Tag>,
  endMs: number,
  labelOf: (value: Value, kind: Class) => string,
): Bar[] {
  return history.spans(endMs).map(({ kind, value, ...span }) => ({
    ...span,
    look: LOOKS[kind],
    label: value === undefined ? kind : labelOf(value, kind),
  }));
}

function rowsOf(stats: RunStats, endMs: number): { name: string; bars: Bar[] }[] {
  const hasHardware = [...stats.loops.values()].some(
    (history) => history.totalMs("measured", endMs) + history.totalMs("commanded", endMs) > 0,
  );
  const loops = [...stats.loops].map(([name, history]) => ({
    name,
    bars: barsOf(history, endMs, ({ transmitters, evidence }, kind) => {
      const on = transmitters.join(" + ");
      if (kind === "lit" && hasHardware && evidence) return `${on}, ${evidence}`;
      return kind === "unknown" && on ? `unknown, with ${on} on` : on || kind;
    }),
  }));
  const services = [...stats.services].map(([name, history]) => ({
    name,
    bars: barsOf(history, endMs, (route) =>
      route && "loops" in route ? route.loops.join(" → ") : "unreachable",
    ),
  }));
  const strays = barsOf(stats.strays, endMs, (on) => on.join(" + ")).filter(({ look }) => look !== "fine");
  const unread = barsOf(stats.unknown, endMs, (ids) =>
    ids === UNOBSERVED.unknown ? "nobody was observing" : [...new Set(ids)].join(" + "),
  ).flatMap((bar): Bar[] => (bar.look === "fine" ? [] : [{ ...bar, look: "unknown" }]));
  const faults = [...stats.faults.values()]
    .filter((fault) => fault.startMs <= endMs && (fault.endMs ?? endMs) >= stats.startMs)
    .map(
      ({ fault, ...span }): Bar => ({
        startMs: Math.max(span.startMs, stats.startMs),
        endMs: Math.min(span.endMs ?? endMs, endMs),
        look: "double",
        label: `${fault.fault} ${fault.target}`,
      }),
    );
  const actions = stats.actions.map(
    ({ time, outcome }): Bar => ({
      startMs: Date.parse(time),
      endMs: Date.parse(time),
      look: "mark",
      label: outcome,
    }),
  );
  const others = [
    { name: "On without a window", bars: strays },
    { name: "Could not be read", bars: unread },
    { name: "Faults", bars: faults },
    { name: "Actions", bars: actions },
  ];
  return [...loops, ...services, ...others.filter(({ bars }) => bars.length > 0)];
}

function barAt(y: number, xOf: (timeMs: number) => number, { startMs, endMs, look, label }: Bar): Html {
  const x = xOf(startMs);
  const width = Math.max(xOf(endMs) - x, look === "fine" ? 0 : THINNEST);
  const lasts = endMs > startMs ? ` for ${formatDuration(Math.round(endMs - startMs))}` : "";
  const text =
    width > label.length * CHARACTER_WIDTH + 8 &&
    html`<text x="${(x + 4).toFixed(1)}" y="${y + 14}" class="${look === "fine" || look === "unknown" ? "" : "inverse"}">${label}</text>`;
  return html`<g><title>${label}, from ${isoTime(startMs)}${lasts}</title><rect class="${look}" x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${BAR}"/>${text}</g>`;
}

/** Who really transmitted in each loop, with the services, faults and actions beneath. */
export function timelinePicture(stats: RunStats, endMs: number): Html {
  const { startMs } = stats;
  const spanMs = Math.max(1, endMs - startMs);
  const xOf = (timeMs: number): number => LEFT + ((timeMs - startMs) / spanMs) * (WIDTH - LEFT - RIGHT);
  const rows = rowsOf(stats, endMs);
  const bottom = rows.length * ROW;
  const tickMs = TICKS_MS.find((stepMs) => spanMs / stepMs <= MAX_TICKS) ?? spanMs;
  const ticks = Array.from({ length: Math.floor(spanMs / tickMs) + 1 }, (_, index) => {
    const x = xOf(startMs + index * tickMs).toFixed(1);
    return html`<line class="axis" x1="${x}" x2="${x}" y2="${bottom}"/><text x="${x}" y="${bottom + 14}" text-anchor="middle">+${formatDuration(index * tickMs)}</text>`;
  });
  const drawnRows = rows.map(({ name, bars }, index) => {
    const inFront = bars.toSorted((a, b) => Number(a.look !== "fine") - Number(b.look !== "fine"));
    const shortName = name.length > 22 ? `${name.slice(0, 21)}…` : name;
    return html`<text y="${index * ROW + 14}">${shortName}</text>${inFront.map((bar) => barAt(index * ROW, xOf, bar))}`;
  });
  return html`<svg class="timeline" viewBox="0 0 ${WIDTH} ${bottom + 20}" role="img" aria-label="Occupancy timeline">${ticks}${drawnRows}</svg>`;
}
