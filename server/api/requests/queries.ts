import { InputError } from "../../../shared/errors/input-error.ts";
import { stationOrLocator } from "../../../shared/orbit/maidenhead.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import { barredBy } from "../../../shared/protocol/rules.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { constraintsOf, type Endpoint, Network } from "../../../shared/routes/link-graph.ts";
import { DAY_MS, EARLIEST_MS, LATEST_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { stationNamed } from "../../input/configs/targets.ts";
import type { ParsedBody } from "../../input/request-body.ts";
import type { Journal } from "../../runs/journal/journal.ts";
import { type EventQuery, queryEvents } from "../../runs/journal/query.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import { carriesTraffic } from "../../simulation/ground/antenna-states.ts";
import { Plan } from "../../simulation/switching/plan.ts";
import type { Resumable } from "./fair-queue.ts";

const MAX_PLANNED_PASSES = 5000;
/** Solving real orbits far from where they were last asked for takes long enough to hold switching up. */
const MAX_PLAN_DAYS_AWAY = 400;
/** A pass of an imported satellite takes some milliseconds to solve. */
const PASSES_PER_STEP = 3;

type Planned = Results["plan"]["holds"][number];

function brief({ loop, satellite, startMs, endMs }: Planned): Planned {
  return { loop, satellite, startMs, endMs };
}

export function* planOf(
  { scene, constellation, board, frame }: Feed,
  fromMs: number,
  toMs: number,
): Resumable<Results["plan"]> {
  const longestMs = Math.ceil(
    (MAX_PLANNED_PASSES / constellation.loops.length) * constellation.dwellS * SECOND_MS,
  );
  const awayMs = MAX_PLAN_DAYS_AWAY * DAY_MS;
  if (toMs < fromMs || toMs - fromMs > longestMs)
    throw new InputError(`plan request: toMs must be from 0 to ${longestMs} after fromMs.`);
  if (
    fromMs < Math.max(EARLIEST_MS, frame.timeMs - awayMs) ||
    toMs > Math.min(LATEST_MS, frame.timeMs + awayMs)
  ) {
    throw new InputError(`plan request: the times must lie within ${MAX_PLAN_DAYS_AWAY} days of now.`);
  }
  const plan = new Plan(constellation, scene, board.rules);
  const sliceMs = PASSES_PER_STEP * constellation.dwellS * SECOND_MS;
  const result: Results["plan"] = { holds: [], windows: [] };
  for (const { id } of constellation.loops) {
    for (let startMs = fromMs; startMs === fromMs || startMs < toMs; startMs += sliceMs) {
      const endMs = Math.min(startMs + sliceMs, toMs);
      const isNew = (planned: Planned): boolean => startMs === fromMs || planned.startMs > startMs;
      const windows = plan.windows(id, startMs, endMs).filter(isNew);
      result.windows.push(...windows.filter((window) => !plan.gso.violationIn(window)).map(brief));
      yield;
      result.holds.push(...plan.holds(id, startMs, endMs).filter(isNew).map(brief));
      yield;
    }
  }
  return result;
}

export function routesOf(
  { scene, constellation, board, frame }: Feed,
  body: ParsedBody<"routes">,
): Results["routes"] {
  const loops = constellation.loops.map(({ id }) => id);
  const network = new Network(scene, loops);
  const endpointAt = (place: typeof body.from): Endpoint =>
    network.endpoint(
      typeof place === "string"
        ? (stationOrLocator(scene.stations, place.trim()) ?? stationNamed(scene, place))
        : place,
    );
  const holders = loops.map((id) => {
    const satellite = board.occupancy.find(({ loop }) => loop === id)?.satellite;
    return satellite ? constellation.stateOf(satellite, frame.timeMs)?.positionKm : undefined;
  });
  const usable = new Set(
    board.antennas
      .filter(({ state }) => carriesTraffic(state))
      .map(({ station, loop }) => `${loop}\n${station}`),
  );
  const limits = constraintsOf(
    (station, loop) => usable.has(`${loop}\n${station}`),
    new Set([...barredBy(board.rules), ...board.linksDown]),
  );
  const graph = network.graphAt(holders, limits);
  const [from, to] = [endpointAt(body.from), endpointAt(body.to)];
  return {
    gateway: findRoute(graph, from, to, "gateway"),
    "inter-loop": findRoute(graph, from, to, "inter-loop"),
    any: findRoute(graph, from, to, "any"),
  };
}

export function eventsOf(feed: Feed, journal: Journal | undefined, query: EventQuery): Results["events"] {
  if (query.run === undefined || query.run === feed.run)
    return { run: feed.run, ...queryEvents(feed.store, feed.board.seq, query) };
  if (!journal) throw new InputError("Only the present run is kept here.");
  const run = journal.run(query.run);
  return { run: run.record.id, ...queryEvents(run, run.lastSeq, query) };
}
