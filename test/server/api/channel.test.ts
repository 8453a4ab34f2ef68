import { EventEmitter } from "node:events";
import { afterEach, expect, it, vi } from "vitest";
import type { WebSocket } from "ws";
import { serveChannel } from "../../../server/api/sockets/channel-socket.ts";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { channelMessageSchema } from "../../../shared/protocol/channel.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import reference from "../../reference/n4.json" with { type: "json" };
import { beforeHandover, HANDOVER } from "../../support/adapters.ts";
import { EPOCH_MS, headless } from "../../support/headless.ts";
import { serve, startLoopkeeper } from "../../support/serve.ts";
import { type Json, openSocket } from "../../support/sockets.ts";

const C_KM_S = 299_792.458;
const scene = loadConfig("n4");
const svalbard = scene.stations.find(({ name }) => name === "Svalbard") as Station;

afterEach(() => void vi.useRealTimers());

function channelAt(timeMs: number, change: Partial<Station> = {}, loop?: string) {
  const station = { ...svalbard, ...change };
  const { simulation } = headless({ ...scene, stations: [station], services: [] }, timeMs);
  simulation.runUntil(timeMs);
  return { simulation, channel: simulation.channel(station, loop) };
}

/** A feed on fake timers, to a socket whose backlog the test sets. */
function fakeFeed() {
  vi.useFakeTimers();
  const { simulation } = channelAt(EPOCH_MS);
  const sent: Json[] = [];
  const socket = Object.assign(new EventEmitter(), {
    bufferedAmount: 0,
    send: (text: string) => sent.push(JSON.parse(text)),
  });
  serveChannel(socket as unknown as WebSocket, new URLSearchParams("station=Svalbard&hz=100"), simulation);
  return { socket, sent, samples: () => sent.filter(({ type }) => type === "sample") };
}

it("agrees with the reference geometry, and with the textbook's Doppler and loss", () => {
  const [look] = reference.looks;
  if (!look) throw new Error("No reference.");
  const timeMs = Date.parse(look.time);
  const { channel } = channelAt(timeMs, { carriers: { uplinkMHz: 30_000, downlinkMHz: 20_000 } });
  expect(look.rangeRateKmS).toBeLessThan(0);
  expect(channel.linksAt(timeMs)[0]).toMatchObject({
    satellite: look.satellite,
    lit: true,
    azimuthDeg: expect.closeTo(look.azimuthDeg, 3),
    elevationDeg: expect.closeTo(look.elevationDeg, 3),
    delayMs: expect.closeTo((1000 * look.rangeKm) / C_KM_S, 4),
    uplinkDopplerHz: expect.closeTo((-30e9 * look.rangeRateKmS) / C_KM_S, 0),
    downlinkDopplerHz: expect.closeTo((-20e9 * look.rangeRateKmS) / C_KM_S, 0),
    downlinkLossDb: expect.closeTo(92.45 + 20 * Math.log10(look.rangeKm * 20), 2),
    pointingLossDb: expect.closeTo(0, 6),
  });
});

it("gives a fixed antenna's loss by its beamwidth, and none for a loop that is not followed", () => {
  const antenna = { ...svalbard.antenna, type: "fixed" as const, beamwidthDeg: 8 };
  const [link] = channelAt(EPOCH_MS, { antenna }).channel.linksAt(EPOCH_MS);
  expect(link?.pointingErrorDeg).toBeGreaterThan(1);
  expect(link?.pointingLossDb).toBeCloseTo(3 * ((link?.pointingErrorDeg ?? 0) / 4) ** 2, 9);
  expect(channelAt(EPOCH_MS, {}, "L3").channel.linksAt(EPOCH_MS)).toMatchObject([
    { inView: false, pointingLossDb: null },
  ]);
});

it("announces the very step that the samples then take", () => {
  const { channel } = channelAt(EPOCH_MS, {}, "L1");
  const [step] = channel.stepsAfter(EPOCH_MS, 0);
  const [before, after] = [-0.001, 0].map((ms) => channel.linksAt(Date.parse(HANDOVER) + ms)[0]);
  expect(step).toMatchObject({
    time: HANDOVER,
    outgoing: { satellite: "S3" },
    incoming: { satellite: "S2" },
    gapMs: 0,
  });
  expect([before?.satellite, after?.satellite]).toEqual(["S3", "S2"]);
  expect(Math.abs(step?.change?.downlinkDopplerHz ?? 0)).toBeGreaterThan(1000);
  expect(step?.change?.downlinkDopplerHz).toBeCloseTo(
    (after?.downlinkDopplerHz ?? 0) - (before?.downlinkDopplerHz ?? 0),
    2,
  );
  expect(step?.change?.delayMs).toBeCloseTo((after?.delayMs ?? 0) - (before?.delayMs ?? 0), 6);
});

it("keeps its rate, queues nothing for a reader that has fallen behind, and stops when the socket closes", () => {
  const { socket, sent, samples } = fakeFeed();
  vi.advanceTimersByTime(1000);
  expect(samples()).toHaveLength(101);
  const count = sent.length;
  socket.bufferedAmount = 1e6;
  vi.advanceTimersByTime(500);
  expect(sent).toHaveLength(count);
  socket.bufferedAmount = 0;
  vi.advanceTimersByTime(10);
  expect(samples().at(-1).skipped).toBe(50);
  socket.emit("close");
  expect(vi.getTimerCount()).toBe(0);
});

it("serves valid messages through a handover, and says when a loop is not lit", async () => {
  const server = await serve("n4", "--no-adapters", "--paused", "--start", beforeHandover(0.5));
  const feed = await openSocket(server.url, "/v1/channel?station=Svalbard&loop=L1&hz=100");
  await feed.next(({ type }) => type === "sample");
  await server.post("clock", { action: "resume" });
  await feed.next(({ links }) => links?.[0].satellite === "S2");
  await feed.next(({ steps }) => steps?.[0].incoming.satellite === "S1");
  expect(feed.messages.slice(0, 3)).toMatchObject([
    { type: "channel", hz: 100, carriers: { downlinkMHz: 11_950 } },
    { type: "steps", steps: [{ time: HANDOVER }] },
    { type: "sample", rate: 0, links: [{ satellite: "S3", lit: false, occupancy: "unknown" }] },
  ]);
  for (const message of feed.messages) expect(channelMessageSchema.parse(message)).toEqual(message);

  for (const [query, cause] of [
    ["station=Sidney", 'Did you mean "Sydney"?'],
    ["station=Sydney&hz=101", "hz must be at most 100"],
    ["station=Sydney&hz=fast", "hz must be a number"],
    ["station=Sydney&loop=L9", 'unknown loop "L9"'],
    ["", "station is missing"],
  ]) {
    const refused = await openSocket(server.url, `/v1/channel?${query}`);
    expect((await refused.next(({ type }) => type === "error")).message).toContain(cause);
  }
});

it("follows an operator who moves a handover or mutes the holder", async () => {
  const server = await serve("n4", "--paused");
  const feed = await openSocket(server.url, "/v1/channel?station=Svalbard&loop=L1&hz=50");
  await server.post("action", { action: "move-handover", target: "L1", byS: 60 });
  const { steps } = await feed.next((message) => message.steps && message.steps[0].time !== HANDOVER);
  expect(steps).toMatchObject([{ time: beforeHandover(-60), incoming: { satellite: "S2" } }]);
  expect(Math.abs(steps[0].change.delayMs)).toBeGreaterThan(0.001);
  await server.post("action", { action: "mute", target: "S3" });
  expect(await feed.next(({ links }) => links?.[0].lit === false)).toMatchObject({
    links: [{ occupancy: "dark" }],
  });
});

it("prints the feed for scripts and for people, and says when it ends", async () => {
  const server = await serve("n4", "--paused");
  const channel = (...flags: string[]) =>
    startLoopkeeper(["channel", "--server", server.url, "--hz", "50", ...flags]);
  const json = channel("--station", "North Pole", "--count", "3", "--json");
  const wrong = channel("--station", "Sidney");
  const table = channel("--station", "Svalbard");
  expect([await json.exited(), await wrong.exited()]).toEqual([0, 2]);
  const types = json
    .output()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).type);
  expect(types).toEqual(["channel", "steps", "sample", "sample", "sample"]);
  await table.printed(/# L1 goes to S2 at 2026-01-01T02:59:30.511Z[\s\S]*00:00:00.000Z {2}L1 +S3 +lit/);
  await server.stop();
  expect(await table.exited()).toBe(1);
});
