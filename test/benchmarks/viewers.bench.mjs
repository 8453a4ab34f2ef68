// What 500 dashboards get, and what they cost switching. Server, dashboards and adapters are separate processes
// that stamp with the machine's monotonic clock. Each figure and its baseline take turns, round after round.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setPriority } from "node:os";
import { WebSocket } from "ws";
import { quantile, reportRatio, reportValue } from "./report.mjs";
import { serve } from "./viewers/serve.mjs";

const DASHBOARDS = 500;
const ROUNDS = Number(process.env.ROUNDS ?? 4);
const ROUND_S = 15;
/**
 * The rate of `npm start`, and one at which `n4` switches often enough for a 99th percentile. Any faster, and one
 * process could not parse the events of all the dashboards.
 */
const [WATCHING_RATE, SWITCHING_RATE] = [300, 10_000];

const start = (file, ...args) => fork(new URL(file, import.meta.url), args);
const answerOf = async (child) => (await once(child, "message", { signal: AbortSignal.timeout(180_000) }))[0];

async function startServer(rate) {
  const server = await serve("n4", "--rate", `${rate}`);
  // Only an adapter is told the clock's anchor, so this one borrows a station that no service uses.
  const socket = new WebSocket(`${server.url.replace("http", "ws")}/v1/adapter`);
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "hello", protocol: 1, kind: "earth-station", id: "McMurdo" }));
  const { timeMs, serverMs } = JSON.parse((await once(socket, "message"))[0]).anchor;
  socket.close();
  return { ...server, clock: { timeMs, atMs: serverMs - (await server.probe()).aheadMs, rate } };
}

async function startBareServer(state) {
  const child = start("viewers/bare-server.mjs", state);
  return { child, ...(await answerOf(child)) };
}

async function stop(child) {
  child.disconnect();
  await once(child, "exit");
}

async function watch({ url, clock }, count, priority = 0) {
  const crowd = start("viewers/crowd.mjs");
  setPriority(crowd.pid, priority);
  crowd.send({ url, clock, count, seconds: ROUND_S });
  const seen = await answerOf(crowd);
  await stop(crowd);
  return seen;
}

function compare(what, [values, baselines], atMost) {
  const at = (share) => ({
    value: quantile(values, share),
    baseline: quantile(baselines, share),
    unit: "ms",
  });
  reportRatio(`median ${what}`, at(0.5));
  reportRatio(`p99 ${what}`, { ...at(0.99), atMost });
}

async function tickToViewer() {
  const [ours, bare] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const server = await startServer(WATCHING_RATE);
    ours.push(await watch(server, DASHBOARDS));
    const state = await (await fetch(`${server.url}/v1/state`)).text();
    await stop(server.child);
    const bareServer = await startBareServer(state);
    bare.push(await watch(bareServer, DASHBOARDS));
    await stop(bareServer.child);
  }
  const ages = [ours, bare].map((rounds) => rounds.flatMap(({ agesMs }) => agesMs));
  const [value, baseline] = ages.map(({ length }) => length / DASHBOARDS / ROUNDS / ROUND_S);
  reportRatio("frames that a dashboard gets, Loopkeeper / bare Socket.IO", {
    value,
    baseline,
    unit: "a second",
  });
  compare("tick to viewer, Loopkeeper / bare Socket.IO", ages, 0.7);
}

/** How far from its planned instant each switch of a stretch was made. One that was not made is infinitely late. */
async function switchErrorsMs({ url, clock }, switches, { fromMs, toMs }) {
  const simulated = (atMs) => clock.timeMs + (atMs - clock.atMs) * clock.rate;
  const span = { fromMs: simulated(fromMs), toMs: simulated(toMs) };
  const { windows } = await (
    await fetch(`${url}/v1/plan`, { method: "POST", body: JSON.stringify(span) })
  ).json();
  const stamps = new Map(switches.map(({ window, on, atMs }) => [`${window} ${on}`, atMs]));
  return windows.flatMap(({ loop, satellite, startMs, endMs }) =>
    [startMs, endMs].flatMap((dueMs) => {
      if (dueMs < span.fromMs || dueMs > span.toMs) return [];
      const atMs = stamps.get(`${loop}/${satellite}/${new Date(startMs).toISOString()} ${dueMs === startMs}`);
      return Math.abs(simulated(atMs ?? Infinity) - dueMs) / clock.rate;
    }),
  );
}

async function switchError() {
  const server = await startServer(SWITCHING_RATE);
  const { satellites } = await (await fetch(`${server.url}/v1/state`)).json();
  const adapters = start("../support/stamping-adapter.mjs", server.url, ...satellites.map(({ id }) => id));
  const errors = [[], []];
  let frames = 0;
  await watch(server, 0);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, count] of [DASHBOARDS, 0].entries()) {
      // Real dashboards have their own machines, so these give way to the adapters. The server does not.
      const stretch = await watch(server, count, 10);
      frames += stretch.agesMs.length;
      adapters.send("stamps");
      errors[index].push(...(await switchErrorsMs(server, (await answerOf(adapters)).switches, stretch)));
    }
  }
  await Promise.all([stop(adapters), stop(server.child)]);
  const missed = errors.flat().filter((errorMs) => errorMs === Infinity).length;
  reportValue("frames that a dashboard gets meanwhile", {
    value: frames / DASHBOARDS / ROUNDS / ROUND_S,
    unit: "a second",
  });
  reportValue("switches missed", { value: missed, unit: `of ${errors.flat().length}`, atMost: 0 });
  compare(`switch error, ${DASHBOARDS} dashboards / none`, errors, 2);
}

await tickToViewer();
await switchError();
