import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { REQUEST_NAMES } from "../../server/api/requests/request-router.ts";
import { REQUESTS } from "../../shared/protocol/requests.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { scratchFile } from "../support/scratch.ts";
import { type Served, serve, startLoopkeeper, whenServing } from "../support/serve.ts";
import { type Json, openSocket } from "../support/sockets.ts";
import { eventsIn, journalOf, metricsOf, openDashboard } from "../support/viewers.ts";

const statusOf = async ({ url }: Served, path = "/healthz") => (await fetch(url + path)).status;
const upToDate = (relay: Served) => expect.poll(() => statusOf(relay)).toBe(200);
const outOfDate = (relay: Served) => expect.poll(() => statusOf(relay)).toBe(503);
const startRelay = (redis: string, env = {}) =>
  whenServing(startLoopkeeper(["relay", "--port", "0", "--redis", redis], env));

async function readyRelay(redis: string) {
  const relay = await startRelay(redis);
  await upToDate(relay);
  return relay;
}

async function afterMoreEvents(server: Served, count = 100) {
  const { lastSeq } = await server.state();
  await expect.poll(async () => (await server.state()).lastSeq).toBeGreaterThan(lastSeq + count);
}

/** Pauses the server, and gives its journal once each viewer has the last event of it. */
async function settled(server: Served, ...viewers: (() => Json[])[]) {
  await server.post("clock", { action: "pause" });
  const journal = await journalOf(server.url);
  for (const events of viewers) await expect.poll(() => events().at(-1)?.seq).toBe(journal.length);
  return journal;
}

describe.skipIf(!hasRedis)("relays", () => {
  it("show what the server shows, and can command nothing", async () => {
    const redis = await startRedis();
    const server = await serve("n4", "--rate", "20000", "--redis", redis.url);
    const relay = await readyRelay(redis.url);
    const dashboard = await openDashboard(relay.url);
    await afterMoreEvents(server);
    await server.post("action", { action: "mute", target: "S3" });
    expect(dashboard.events).toEqual(await settled(server, () => dashboard.events));
    const state = await server.state();
    await expect.poll(() => relay.state()).toEqual(state);
    await expect.poll(() => dashboard.readings.at(-1)?.adapters.length).toBeGreaterThan(17);
    expect(await (await fetch(relay.url)).text()).toContain("Loopkeeper");

    const span = { fromMs: Date.parse("2026-01-01"), toMs: Date.parse("2026-01-20") };
    const routes = { from: { latDeg: 60, lonDeg: 10 }, to: { latDeg: -35, lonDeg: 150 } };
    const questions = {
      plan: span,
      history: span,
      orbits: { timeMs: span.fromMs },
      routes,
      events: { type: ["handover"] },
    };
    for (const [name, body] of Object.entries(questions))
      expect(await relay.post(name, body), name).toEqual({ ...(await server.post(name, body)), status: 200 });
    expect(dashboard.snapshots[0].may).toEqual(Object.keys(questions));
    for (const name of REQUEST_NAMES.filter((known) => REQUESTS[known].role !== "viewer"))
      expect(await relay.post(name, {})).toEqual({
        status: 409,
        body: { error: expect.stringContaining("relay") },
      });
    await expect(openSocket(relay.url, "/v1/adapter")).rejects.toThrow("409");
    expect(await relay.stop()).toBe(0);
  });

  it("lose no event, and leave switching untouched, through the loss of a relay and of Redis", async () => {
    const redis = await startRedis();
    const server = await serve("n4", "--rate", "50000", "--redis", redis.url);
    const [doomed, relay] = await Promise.all([readyRelay(redis.url), readyRelay(redis.url)]);
    const first = await openSocket(doomed.url, "/v1/stream?since=0");
    const dashboard = await openDashboard(relay.url, { since: 0 });
    await first.next(({ type }) => type === "state");
    await doomed.stop("SIGKILL");
    await expect.poll(() => first.socket.readyState).toBe(first.socket.CLOSED);
    await afterMoreEvents(server);
    const resume = `run=${first.messages[0].run}&since=${eventsIn(first.messages).at(-1).seq}`;
    const second = await openSocket(relay.url, `/v1/stream?${resume}`);

    const outages = {
      "comes back empty": [() => redis.kill(), () => redis.restart()],
      "comes back with an old part": [
        async () => {
          await redis.ask("SAVE");
          await afterMoreEvents(server);
          await redis.kill();
        },
        () => redis.restart(),
      ],
      hangs: [() => redis.signal("SIGSTOP"), () => redis.signal("SIGCONT")],
      "is full": [
        () => redis.ask("CONFIG", "SET", "maxmemory", "1"),
        () => redis.ask("CONFIG", "SET", "maxmemory", "0"),
      ],
    } as const;
    for (const [begin, end] of Object.values(outages)) {
      await begin();
      await outOfDate(relay);
      await expect
        .poll(async () => (await metricsOf(server.url))['loopkeeper_publishing{to="redis"}'])
        .toBe(0);
      await afterMoreEvents(server);
      await end();
      await upToDate(relay);
    }
    await redis.ask("FLUSHALL");
    await afterMoreEvents(server);
    const late = await openSocket((await readyRelay(redis.url)).url, "/v1/stream?since=0");

    const moved = () => eventsIn([...first.messages, ...second.messages]);
    const journal = await settled(
      server,
      moved,
      () => dashboard.events,
      () => eventsIn(late.messages),
    );
    for (const events of [moved(), dashboard.events, eventsIn(late.messages)])
      expect(events).toEqual(journal);
    expect(dashboard.snapshots).toHaveLength(1);
    expect(journal.filter(({ type }) => type === "alarm" || type === "handover-failed")).toEqual([]);
    const handovers = journal.filter(({ type }) => type === "handover");
    expect(new Set(handovers.map(({ gapMs, switchErrorMs }) => `${gapMs} ${switchErrorMs}`))).toEqual(
      new Set(["0 0"]),
    );
  });

  it("show nothing as current without a server, and go on with it after its restart", async () => {
    const redis = await startRedis();
    const flags = [
      "n4",
      "--rate",
      "20000",
      "--redis",
      redis.url,
      "--data",
      dirname(scratchFile("empty", "")),
    ];
    const killed = await serve(...flags);
    const relay = await readyRelay(redis.url);
    const dashboard = await openDashboard(relay.url, { since: 0 });
    const stream = await openSocket(relay.url, "/v1/stream?since=0");
    await afterMoreEvents(killed);
    await killed.stop("SIGKILL");
    await outOfDate(relay);
    expect(await dashboard.ask("events", {})).toEqual({
      ok: false,
      error: expect.stringContaining("out of date"),
    });
    const frames = dashboard.frames.length;

    // Redis still holds the dead server's last frames.
    const newcomer = await startRelay(redis.url);
    await newcomer.printed(/no server is publishing/);
    for (const blind of [relay, newcomer]) {
      for (const path of ["/v1/state", "/metrics", "/v1/events"])
        expect(await statusOf(blind, path)).toBe(503);
      await expect(openSocket(blind.url, "/v1/stream")).rejects.toThrow("503");
      await expect(openDashboard(blind.url)).rejects.toMatchObject({ data: { code: "unavailable" } });
      expect(await statusOf(blind, "/")).toBe(200);
    }
    expect(dashboard.frames).toHaveLength(frames);

    const server = await serve(...flags);
    await Promise.all([upToDate(relay), upToDate(newcomer)]);
    const journal = await settled(server, () => eventsIn(stream.messages));
    expect(eventsIn(stream.messages)).toEqual(journal);
    expect(await server.stop()).toBe(0);
    await expect.poll(() => dashboard.events.at(-1)).toMatchObject({ type: "clock", change: "stop" });
    expect(dashboard.events.map(({ seq }) => seq - 1)).toEqual([...dashboard.events.keys()]);
  });

  it("follow a replaced run, after the last event of the old one", async () => {
    const redis = await startRedis();
    const server = await serve("n4", "--redis", redis.url);
    const relay = await readyRelay(redis.url);
    const stream = await openSocket(relay.url, "/v1/stream?since=0");
    const { run: old } = await server.state();
    const { body } = await server.post("load-scenario", { name: "no-start" });
    const snapshot = await stream.next(({ type, run }) => type === "snapshot" && run === body.run);
    expect(snapshot.source.scenario.name).toBe("no-start");
    const before = stream.messages.slice(0, stream.messages.indexOf(snapshot));
    expect(eventsIn(before)).toEqual(await journalOf(server.url, old));
    await server.post("open-replay", { run: old });
    await stream.next(({ source }) => source?.replay);
    await expect.poll(() => relay.state()).toEqual(await server.state());
  });

  it("keep to one server when two publish to one database", async () => {
    const redis = await startRedis();
    const first = await serve("n4", "--redis", redis.url);
    const relay = await readyRelay(redis.url);
    const dashboard = await openDashboard(relay.url);
    await (await serve("n6", "--redis", redis.url)).printed(/another server publishes there/);
    const elsewhere = await serve("n8", "--redis", `${redis.url}/1`);
    expect((await (await readyRelay(`${redis.url}/1`)).state()).run).toBe((await elsewhere.state()).run);
    expect(dashboard.snapshots.map(({ run }) => run)).toEqual([(await first.state()).run]);
  });

  it("take a password from the address or the environment, and never print it", async () => {
    const password = "s3cret/#word";
    const redis = await startRedis("--requirepass", password);
    const withPassword = (given: string) => redis.url.replace("//", `//:${encodeURIComponent(given)}@`);
    const server = await serve("--log", "debug", "--redis", withPassword(password));
    const relay = await startRelay(redis.url, { LOOPKEEPER_REDIS_PASSWORD: password });
    const mistaken = await startRelay(withPassword("s3cret-not"));
    const malformed = startLoopkeeper(["relay", "--redis", redis.url.replace("//", `//:${password}@`)]);
    await upToDate(relay);
    await mistaken.printed(/WRONGPASS/);
    expect(await malformed.exited()).toBe(2);
    await redis.kill();
    await server.printed(/Cannot publish to Redis/);
    for (const program of [server, relay, mistaken, malformed])
      expect(program.output()).not.toContain("s3cret");
    expect(await Promise.all([server.stop(), relay.stop(), mistaken.stop()])).toEqual([0, 0, 0]);
  });
});
