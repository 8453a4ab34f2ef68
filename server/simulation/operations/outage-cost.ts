import { type Outage, outAt } from "../../../shared/protocol/outages.ts";
import { barredBy } from "../../../shared/protocol/rules.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { constraintsOf, Network } from "../../../shared/routes/link-graph.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Plan, PlannedWindow } from "../switching/plan.ts";
import { allowedWindows, gapsIn } from "./consequences.ts";
import type { DecisionInputs } from "./decision.ts";

const ROUTE_SAMPLES = 24;
const MAX_NAMED = 4;
const LIST = new Intl.ListFormat("en-GB");

function named(items: readonly string[]): string {
  const more = items.length > MAX_NAMED ? [`${items.length - MAX_NAMED} more`] : [];
  return LIST.format([...items.slice(0, MAX_NAMED), ...more]);
}

/** The windows as they will be flown: not by a satellite that has failed, and no sooner than one can come on. */
function flownWindows(
  { scene, plan, nowMs, failed }: DecisionInputs,
  after: Plan,
  loop: string,
  span: Interval,
): PlannedWindow[] {
  const readyMs = Math.ceil(nowMs + scene.switching.switchOnDelayS * SECOND_MS);
  const keyed = plan.windows(loop, nowMs, readyMs).map(({ satellite }) => satellite);
  return allowedWindows(after, loop, span)
    .filter(({ satellite }) => !failed.has(satellite))
    .map((window) =>
      keyed.includes(window.satellite) ? window : { ...window, startMs: Math.max(window.startMs, readyMs) },
    );
}

/** All dark time in the loops that the satellite would have served, whether or not another outage has planned it already. */
function darkTime(inputs: DecisionInputs, after: Plan, target: string, span: Interval): string {
  const { plan } = inputs;
  const wouldServe = (loop: string): boolean =>
    [plan.constellation.passesOf(loop, span.fromMs, span.toMs), plan.holds(loop, span.fromMs, span.toMs)]
      .flat()
      .some(({ satellite }) => satellite === target);
  const gaps = plan.constellation.loops
    .filter(({ id }) => wouldServe(id))
    .flatMap(({ id }) =>
      gapsIn(after, id, span, flownWindows(inputs, after, id, span)).map((gap) => ({ id, ...gap })),
    )
    .sort((a, b) => a.fromMs - b.fromMs)
    .map(({ id, fromMs, untilMs }) => `${id} from ${isoTime(fromMs)} to ${isoTime(untilMs)}`);
  return gaps.length > 0 ? `That leaves dark time: ${named(gaps)}` : "That leaves no dark time";
}

function cutServices(inputs: DecisionInputs, after: Plan, span: Interval): string {
  const { scene, failed } = inputs;
  const { constellation, outages, rules } = after;
  const loops = constellation.loops.map(({ id }) => id);
  const network = new Network(scene, loops);
  const endpoints = new Map(scene.stations.map((station) => [station.name, network.endpoint(station)]));
  const windows = loops.map((loop) => flownWindows(inputs, after, loop, span));
  const barred = [...barredBy({ ...rules, inOutage: [] }), ...failed.keys()];
  const cut = new Set<string>();
  for (let sample = 0.5; sample < ROUTE_SAMPLES; sample++) {
    const timeMs = Math.floor(span.fromMs + ((span.toMs - span.fromMs) * sample) / ROUTE_SAMPLES);
    const holders = windows.map((all) => {
      const lit = all.find(({ startMs, endMs }) => startMs <= timeMs && timeMs < endMs);
      return lit && constellation.stateOf(lit.satellite, timeMs)?.positionKm;
    });
    const graph = network.graphAt(
      holders,
      constraintsOf(() => true, new Set([...barred, ...outAt(outages, timeMs)])),
    );
    for (const { name, from, to, mode } of scene.services) {
      const [start, end] = [endpoints.get(from), endpoints.get(to)];
      if (start && end && "unreachable" in findRoute(graph, start, end, mode)) cut.add(name);
    }
  }
  return cut.size > 0
    ? `That leaves ${named([...cut])} without a route, for some or all of the time`
    : "No service loses its route";
}

/** What the operator must know of the parts that have failed. */
function warningsOf({ failed }: DecisionInputs, target: string): string[] {
  const others = [...failed].filter(([name]) => name !== target).map(([name, how]) => `${name} ${how}`);
  const own = failed.get(target);
  return [
    ...(others.length > 0 ? [`That is if nothing is mended by then: ${named(others)}.`] : []),
    ...(own ? [`${target} ${own}, so it may not obey, and go on transmitting.`] : []),
  ];
}

/** What a new outage costs, in sentences. A long one is examined until the ground track has repeated. */
export function costOfOutage(
  inputs: DecisionInputs,
  after: Plan,
  { target, fromMs, untilMs }: Outage,
): string {
  const { constellation } = after;
  const days = Math.ceil((constellation.repeatS * SECOND_MS) / DAY_MS) + 1;
  const span = { fromMs, toMs: Math.min(untilMs, fromMs + days * DAY_MS) };
  const cost = constellation.satellites.includes(target)
    ? darkTime(inputs, after, target, span)
    : cutServices(inputs, after, span);
  return [
    `${cost}${span.toMs < untilMs ? `, in its first ${days} days` : ""}.`,
    ...warningsOf(inputs, target),
  ].join(" ");
}
