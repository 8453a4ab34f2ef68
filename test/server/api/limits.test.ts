import { once } from "node:events";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import * as limits from "../../../server/api/access/limits.ts";
import { TokenBucket } from "../../../server/api/access/token-bucket.ts";
import type { Feed } from "../../../server/runs/publishing/feed.ts";
import { SYSTEM_TIME } from "../../../server/simulation/kernel/clock.ts";
import { host, openTcp } from "../../support/host.ts";
import { openSocket } from "../../support/sockets.ts";
import { metricsOf, openDashboard } from "../../support/viewers.ts";

// Small enough to reach on a machine that allows a process few open files.
vi.mock("../../../server/api/access/limits.ts", async (original) => ({
  ...(await original()),
  MAX_CONNECTIONS: 100,
  MAX_VIEWERS: 10,
  HTTP_REQUESTS: { perS: 0.1, burst: 300 },
}));

const SOCKET_IO = "/socket.io/?EIO=4&transport=websocket";
const CHANNEL = "/v1/channel?station=London";

const clientsOf = async (url: string, kind: string) =>
  (await metricsOf(url))[`loopkeeper_clients{kind="${kind}"}`];
const closed = (socket: WebSocket) => expect.poll(() => socket.readyState).toBe(WebSocket.CLOSED);

async function openRaw(url: string, path: string) {
  const socket = new WebSocket(url.replace("http", "ws") + path);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  return socket.on("error", () => {});
}

/** With the wall clock stopped no bucket refills, so that counts are exact on any machine. */
function stopWallClock() {
  const spy = vi.spyOn(SYSTEM_TIME, "monotonicMs").mockReturnValue(performance.now());
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe("size", () => {
  it("reads a message of the largest size, and none larger, on every route", async () => {
    const { url } = await host();
    const padded = (extra: number) => "{}".padEnd(limits.MAX_MESSAGE_BYTES + extra);
    for (const [extra, status] of [
      [0, 200],
      [1, 413],
    ] as const)
      expect((await fetch(`${url}/v1/events`, { method: "POST", body: padded(extra) })).status).toBe(status);
    for (const path of ["/v1/stream", CHANNEL, "/v1/adapter", SOCKET_IO]) {
      const socket = await openRaw(url, path);
      socket.send(padded(1));
      expect((await once(socket, "close"))[0], path).toBe(1009);
    }
  });
});

describe("rate", () => {
  it("allows a burst, and then the steady rate", () => {
    const clock = stopWallClock().mockReturnValue(0);
    const bucket = new TokenBucket({ perS: 10, burst: 3 });
    expect([0, 0, 0, 0, 150, 150].map((maxWaitMs) => bucket.take(maxWaitMs))).toEqual([
      0,
      0,
      0,
      Infinity,
      100,
      Infinity,
    ]);
    clock.mockReturnValue(1e6);
    expect([0, 0, 0, 0].map(() => bucket.take(0))).toEqual([0, 0, 0, Infinity]);
  });

  it("refuses an address's requests and new sockets beyond its rate", async () => {
    const { url } = await host();
    stopWallClock();
    const statuses = [];
    for (let count = 0; count <= limits.HTTP_REQUESTS.burst; count++)
      statuses.push((await fetch(`${url}/healthz`, { method: "HEAD" })).status);
    expect(statuses.indexOf(429)).toBe(limits.HTTP_REQUESTS.burst);
    await expect(openRaw(url, "/v1/stream")).rejects.toThrow("429");
    await expect(openRaw(url, SOCKET_IO)).rejects.toThrow("400");
  });

  it("refuses a dashboard's requests beyond its rate, and cuts it off if it goes on", async () => {
    const { ask, socket } = await openDashboard((await host()).url);
    stopWallClock();
    const replies = await Promise.all(Array.from({ length: 150 }, () => ask("runs")));
    expect(
      Math.abs(replies.filter(({ ok }) => ok).length - limits.VIEWER_MESSAGES.burst),
    ).toBeLessThanOrEqual(1);
    expect(replies.at(-1).error).toContain("Too many requests");
    for (let count = 0; count < limits.DASHBOARD_PACKETS.burst; count++) socket.emit("runs");
    await expect.poll(() => socket.connected).toBe(false);
  });

  it("cuts off a viewer that keeps talking, pinging or signing in", async () => {
    const { url } = await host();
    stopWallClock();
    for (const path of ["/v1/stream", CHANNEL, SOCKET_IO]) {
      for (const talk of ["send", "ping", "pong"] as const) {
        const socket = await openRaw(url, path);
        for (let count = 0; count < 2 * limits.DASHBOARD_PACKETS.burst; count++) socket[talk]("40");
        await closed(socket);
      }
    }
  });

  it("reads an adapter that talks too fast more slowly, and drops none of its messages", async () => {
    const { url } = await host();
    const pause = vi.spyOn(WebSocket.prototype, "pause");
    const adapter = await openSocket(url, "/v1/adapter");
    stopWallClock();
    const count = limits.ADAPTER_MESSAGES.burst + 100;
    for (let sentMs = 0; sentMs < count; sentMs++) adapter.send({ type: "ping", sentMs });
    await expect.poll(() => adapter.messages.length).toBeGreaterThanOrEqual(count);
    expect(pause).toHaveBeenCalled();
  });
});

describe("connections", () => {
  it("keeps room for adapters and requests when viewers have taken all of theirs", async () => {
    const { url } = await host();
    const first = await openDashboard(url);
    for (let count = 1; count < limits.MAX_VIEWERS; count++) await openRaw(url, "/v1/stream");
    await expect(openRaw(url, "/v1/stream")).rejects.toThrow("429");
    await expect(openDashboard(url)).rejects.toThrow();
    await openRaw(url, "/v1/adapter");
    first.socket.close();
    await expect.poll(() => clientsOf(url, "dashboard")).toBe(0);
    await openDashboard(url);
  });

  it("limits channel feeds, and connections of all kinds together", async () => {
    const { url } = await host();
    for (let count = 0; count < limits.MAX_CHANNEL_FEEDS; count++) await openRaw(url, `${CHANNEL}&hz=1`);
    await expect(openRaw(url, CHANNEL)).rejects.toThrow("429");
    const more = [];
    for (let count = 0; count < 50; count++) more.push((await openTcp(url)).resume());
    await expect
      .poll(() => more.filter(({ destroyed }) => !destroyed).length)
      .toBe(limits.MAX_CONNECTIONS - limits.MAX_CHANNEL_FEEDS);
  });
});

describe("a client that stops reading", () => {
  const MEGABYTE = "x".repeat(2 ** 20);
  /** Beyond the limit, the kernel's buffers at both ends hold some too. */
  const MAX_MEGABYTES = 40;

  async function megabytesUntil(feed: Feed, done: () => Promise<boolean>) {
    let megabytes = 0;
    for (; megabytes < MAX_MEGABYTES && !(await done()); megabytes++) {
      feed.publish(
        [{ seq: feed.board.seq + 1, time: "", type: "link", link: MEGABYTE, up: true }],
        feed.frame,
      );
      feed.show(feed.frame);
    }
    return megabytes;
  }

  it("is cut off from the stream", async () => {
    const { url, feed } = await host();
    (await openRaw(url, "/v1/stream")).pause();
    expect(await megabytesUntil(feed, async () => (await clientsOf(url, "stream")) === 0)).toBeLessThan(
      MAX_MEGABYTES,
    );
  });

  it.each(["websocket", "polling"] as const)("is cut off from Socket.IO by %s", async (transport) => {
    const { url, feed } = await host();
    const { socket, events } = await openDashboard(url, {}, { transports: [transport] });
    await expect.poll(() => events.at(-1)?.seq).toBe(feed.board.seq);
    const carrier = socket.io.engine.transport as unknown as { ws?: WebSocket; doPoll(): void };
    if (carrier.ws) carrier.ws.pause();
    else carrier.doPoll = () => {};
    const megabytes = await megabytesUntil(feed, async () => (await clientsOf(url, "dashboard")) === 0);
    expect(megabytes).toBeLessThan(MAX_MEGABYTES);
    expect(megabytes).toBeGreaterThan(3);
  });

  it("loses its device as an adapter", async () => {
    const { url, feed, run } = await host();
    const adapter = await openSocket(url, "/v1/adapter");
    adapter.send({ type: "hello", protocol: 1, kind: "payload", id: "S2" });
    await adapter.next(({ type }) => type === "welcome");
    adapter.socket.pause();
    const { transport } = run.simulation.hub.find("payload", "S2")?.adapter ?? {};
    for (let count = 0; count < MAX_MEGABYTES; count++) transport?.send({ type: "error", message: MEGABYTE });
    await expect
      .poll(() => feed.board.adapters.find(({ id }) => id === "S2")?.reason)
      .toBe("its connection closed");
  });

  it("is found out by a ping, on a stream or a channel feed that sends it too little to tell", async () => {
    const { url } = await host();
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    const reader = await openRaw(url, "/v1/stream");
    for (const path of ["/v1/stream", CHANNEL]) (await openRaw(url, path)).pause();
    for (let round = 0; round < 2; round++) {
      vi.advanceTimersByTime(limits.PING_MS);
      await once(reader, "ping");
      await new Promise((resolve) => reader.once("pong", resolve).ping());
    }
    expect([await clientsOf(url, "stream"), await clientsOf(url, "channel")]).toEqual([1, 0]);
  });

  it("cannot pile up HTTP answers", async () => {
    const { url, feed } = await host();
    const scans = vi.spyOn(feed.store, "scan");
    const socket = await openTcp(url);
    socket.write("GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(100));
    await new Promise((resolve) => socket.resume().on("close", resolve));
    // Each answer begins by looking for the first event that is kept.
    const answers = scans.mock.calls.filter(([{ limit }]) => limit === 1);
    expect(answers.length).toBeLessThanOrEqual(limits.MAX_PIPELINED);
  });
});
