import { type Outage, outAt } from "../../../shared/protocol/outages.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { constraintsOf, Network, plannedHolders } from "../../../shared/routes/link-graph.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Plan } from "../switching/plan.ts";
import { addedGaps } from "./consequences.ts";
import type { DecisionInputs } from "./decision.ts";

const ROUTE_SAMPLES = 24;
const MAX_NAMED = 4;
const LIST = new Intl.ListFormat("en-GB");

function named(items: readonly string[]): string {
  const more = items.length > MAX_NAMED ? [`${items.length - MAX_NAMED} more`] : [];
  return LIST.format([...items.slice(0, MAX_NAMED), ...more]);
}

function darkTime(before: Plan, after: Plan, span: Interval): string {
  const gaps = before.constellation.loops
    .flatMap(({ id }) => addedGaps(before, after, id, span).map((gap) => ({ id, ...gap })))
    .sort((a, b) => a.fromMs - b.fromMs)
    .map(({ id, fromMs, untilMs }) => `${id} from ${isoTime(fromMs)} to ${isoTime(untilMs)}`);
  return gaps.length > 0 ? `That leaves dark time: ${named(gaps)}` : "That leaves no dark time";
}

function cutServices({ scene, plan }: DecisionInputs, after: Plan, { fromMs, toMs }: Interval): string {
  const network = new Network(
    scene,
    plan.constellation.loops.map(({ id }) => id),
  );
  const endpoints = new Map(scene.stations.map((station) => [station.name, network.endpoint(station)]));
  const cut = new Set<string>();
  for (let sample = 0; sample < ROUTE_SAMPLES; sample++) {
    const timeMs = Math.floor(fromMs + ((toMs - fromMs) * sample) / ROUTE_SAMPLES);
    const holders = plannedHolders(plan.served, timeMs);
    const graphs = [plan, after].map(({ outages, rules }) =>
      network.graphAt(
        holders,
        constraintsOf(() => true, new Set([...rules.out, ...outAt(outages, timeMs)])),
      ),
    );
    for (const { name, from, to, mode } of scene.services) {
      const [start, end] = [endpoints.get(from), endpoints.get(to)];
      const [had, has] = graphs.map((graph) => start && end && "loops" in findRoute(graph, start, end, mode));
      if (had && !has) cut.add(name);
    }
  }
  return cut.size > 0
    ? `That leaves ${named([...cut])} without a route, for some or all of the time`
    : "No service loses its route";
}

/** A sentence on what a new outage costs. A long one is examined until the ground track has repeated. */
export function costOfOutage(
  inputs: DecisionInputs,
  after: Plan,
  { target, fromMs, untilMs }: Outage,
): string {
  const { constellation } = after;
  const days = Math.ceil((constellation.repeatS * SECOND_MS) / DAY_MS) + 1;
  const span = { fromMs, toMs: Math.min(untilMs, fromMs + days * DAY_MS) };
  const cost = constellation.satellites.includes(target)
    ? darkTime(inputs.plan, after, span)
    : cutServices(inputs, after, span);
  return `${cost}${span.toMs < untilMs ? `, in its first ${days} days` : ""}.`;
}
