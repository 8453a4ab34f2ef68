// A simulated year of `n4` at the top rate, with adapters and viewers coming and going.
// Arguments: another number of days, then more flags for `serve`.
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client";
import { WebSocket } from "ws";
import { connect } from "../../dist/client/adapters/session/connect.js";
import { simulatedController } from "../../dist/client/adapters/simulated.js";
import { randomFor } from "../../dist/server/simulation/kernel/random.js";
import { quantile, reportRatio, reportValue } from "./report.mjs";
import { serve } from "./viewers/serve.mjs";

const [days = "365", ...flags] = process.argv.slice(2);
const DAY_MS = 86_400_000;
/** In a shorter run the server is still warming up, and filling what it keeps a bounded amount of. */
const DAYS_TO_JUDGE_MEMORY = 300;
const DEVICES = [
  ["payload", "S2"],
  ["payload", "S7"],
  ["earth-station", "London"],
];

const { url, probe } = await serve("n4", "--rate", "100000", ...flags);
const get = async (path) => (await fetch(url + path)).json();
const random = randomFor(Number(process.env.SEED ?? 1), "soak");
const visits = { adapters: 0, viewers: 0 };
let going = true;

/** Visits again and again, for up to `stayMs` each time. `arrive` returns how to leave. */
async function comeAndGo(who, stayMs, arrive) {
  while (going) {
    const leave = arrive();
    await sleep(random() * stayMs);
    await leave();
    visits[who]++;
    await sleep(random() * 500);
  }
}

/** Takes events as they come, so that one that is missing, doubled or changed shows in the digest. */
function reader() {
  const hash = createHash("sha256");
  const take = (event) => {
    read.seq = event.seq;
    hash.update(JSON.stringify(event));
  };
  const read = { seq: 0, take, digest: () => hash.digest("hex") };
  return read;
}

function visitStream({ seq, take }) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/v1/stream?since=${seq}`).on("error", () => {});
  socket.on("message", (data) => {
    const message = JSON.parse(data);
    if (message.seq !== undefined) take(message);
  });
  return () => socket.removeAllListeners("message").terminate();
}

function visitDashboard({ seq, take }) {
  const socket = io(url, {
    transports: ["websocket"],
    forceNew: true,
    reconnection: false,
    auth: { since: seq },
  });
  socket.on("events", (events) => events.forEach(take));
  socket.on("snapshot", ({ frame: { timeMs } }) => {
    for (const name of ["plan", "history"])
      socket.emit(name, { fromMs: timeMs - DAY_MS, toMs: timeMs + DAY_MS }, () => {});
  });
  return () => socket.off("events").close();
}

const viewers = [visitStream, visitDashboard].flatMap((visit) =>
  [1, 2, 3, 4].map(() => ({ visit, read: reader() })),
);
const crowd = [
  ...viewers.map(({ visit, read }) => comeAndGo("viewers", 2000, () => visit(read))),
  ...DEVICES.map(([kind, id]) =>
    comeAndGo("adapters", 5000, () => {
      const adapter = connect(simulatedController(kind), { server: url, id });
      return () => adapter.stop();
    }),
  ),
];

const weights = [];
const startMs = Date.parse((await get("/v1/state")).time);
for (let day = 0; day < Number(days); ) {
  await sleep(2000);
  weights.push((await probe()).memory);
  day = (Date.parse((await get("/v1/state")).time) - startMs) / DAY_MS;
}
going = false;
await Promise.all(crowd);
await fetch(`${url}/v1/clock`, { method: "POST", body: '{"action":"pause"}' });

const journal = reader();
let stored = 0;
for (let more = true; more; ) {
  const page = await get(`/v1/events?since=${journal.seq}&limit=10000`);
  page.events.forEach(journal.take);
  stored += page.events.length;
  more = page.more;
}
await Promise.all(
  viewers.map(async ({ visit, read }) => {
    // A paused server can still add events, as when it gives up on an adapter that has left.
    const leave = visit({ seq: read.seq, take: (event) => event.seq <= journal.seq && read.take(event) });
    for (let waits = 0; read.seq < journal.seq && waits < 600; waits++) await sleep(100);
    leave();
  }),
);
const digest = journal.digest();
reportValue("visits by adapters", { value: visits.adapters, unit: `in ${days} days` });
reportValue("visits by viewers", { value: visits.viewers, unit: `in ${days} days` });
reportValue("events missing from the journal", {
  value: journal.seq - stored,
  unit: `of ${journal.seq}`,
  atMost: 0,
});
reportValue("viewers whose events differ from it", {
  value: viewers.filter(({ read }) => read.digest() !== digest).length,
  unit: `of ${viewers.length}`,
  atMost: 0,
});
for (const [what, key] of [
  ["heap in use", "heapUsed"],
  ["resident memory", "rss"],
]) {
  const quarter = (index) => {
    const part = weights.slice(
      Math.floor((index * weights.length) / 4),
      Math.ceil(((index + 1) * weights.length) / 4),
    );
    return quantile(
      part.map((weight) => weight[key] / 1e6),
      0.5,
    );
  };
  const atMost = Number(days) >= DAYS_TO_JUDGE_MEMORY ? 1.1 : undefined;
  reportRatio(`${what}, last quarter / second`, {
    value: quarter(3),
    baseline: quarter(1),
    unit: "MB",
    atMost,
  });
}
process.exit();
