import { orbitsForClients } from "../../../shared/protocol/orbits-for-clients.ts";
import { debriefOf } from "../../reports/debrief/debrief.ts";
import type { Journal } from "../../runs/journal/journal.ts";
import type { LiveRun } from "../../runs/live/live-run.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import { Replay } from "../../runs/replay.ts";
import type { RunHost } from "../../runs/run-host.ts";
import { eventsOf, planOf, routesOf } from "./queries.ts";
import type { Backend, Handlers } from "./request-router.ts";

// Every request's handler, and which of them a live run, a replay and a relay each have.

/** A feed alone can answer these, so they work alike in a live run, in a replay and on a relay. */
function viewerHandlers(feed: Feed, journal?: Journal): Handlers {
  return {
    plan: ({ fromMs, toMs }) => planOf(feed, fromMs, toMs),
    history: ({ fromMs, toMs }) => feed.history.between(fromMs, toMs, feed.frame.timeMs),
    orbits: ({ timeMs }) => ({ orbits: orbitsForClients(feed, timeMs) }),
    routes: (body) => routesOf(feed, body),
    events: (query) => eventsOf(feed, journal, query),
  };
}

function hostHandlers(host: RunHost, feed: Feed): Handlers {
  // Loaded on first use, which keeps the readers of scenario files out of the server's start-up.
  const scenarios = (): Promise<typeof import("../../input/scenario-files/served-scenarios.ts")> =>
    import("../../input/scenario-files/served-scenarios.ts");
  return {
    ...viewerHandlers(feed, host.journal),
    runs: () => ({ runs: host.journal.listing }),
    scenarios: async () => ({ scenarios: (await scenarios()).listShipped() }),
    "load-scenario": async ({ name, text, trainee }) =>
      host.loadScenario((await scenarios()).requestedScenario(name, text, host.options.scene), trainee),
    "open-replay": ({ run }) => host.openReplay(run),
  };
}

function liveHandlers(run: LiveRun): Handlers {
  return {
    clock: (request) => run.clock(request),
    action: (action, { by }) => run.act(action, by),
    preview: (action, { by }) => run.simulation.operator.preview(action, by),
    "inject-fault": (fault, { by, forMs }) => run.perform(({ faults }) => faults.inject(fault, by, forMs)),
    "clear-fault": ({ id }) => run.perform(({ faults }) => faults.clear(id)),
    exercise: () => ({ faults: [...run.stats.faults.values()], score: run.score }),
    debrief: () => ({
      fileName: `debrief-${run.score.scenario.replace(/[^\p{L}\p{N}]+/gu, "-")}.html`,
      html: debriefOf([run]),
    }),
  };
}

export const NO_BACKEND: Backend = { handlers: {}, limitation: "the run is stopping" };

export function hostBackend(host: RunHost, feed: Feed): Backend {
  const run = host.current;
  if (!run) return NO_BACKEND;
  if (run instanceof Replay) {
    const replayHandlers: Handlers = {
      clock: (request) => run.clock(request),
      branch: () => host.branch(run),
    };
    return { handlers: { ...hostHandlers(host, feed), ...replayHandlers }, limitation: "this is a replay" };
  }
  const handlers = { ...hostHandlers(host, feed), ...liveHandlers(run) };
  // A server that was started to replay keeps no claims, and must never reach hardware, even in a branch.
  return host.options.holds
    ? { handlers, limitation: "open a replay first", simulation: run.simulation }
    : { handlers, limitation: "this is a branch of a replay" };
}

export function relayBackend(feed: Feed, outage: string | undefined): Backend {
  return { handlers: viewerHandlers(feed), limitation: "this is a relay, which only shows the run", outage };
}
