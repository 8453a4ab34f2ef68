import { describe, expect, it } from "vitest";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import { DAY_MS, isoTime } from "../../shared/time/units.ts";
import { EPOCH_MS } from "../support/designs.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { serve, startLoopkeeper } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";
import { tabledTundra } from "../support/tabled-fleets.ts";

const config = () => scratchFile("tabled.json", JSON.stringify(tabledTundra(() => [[0, 20 * 24]])));
const reaches = (orbits, days) =>
  createConstellation(orbits).stateOf("TUNDRA-1", EPOCH_MS + days * DAY_MS) !== undefined;

async function greet(url, hello) {
  const { socket, messages } = await openSocket(url, "/v1/adapter");
  socket.send(JSON.stringify({ type: "hello", protocol: 1, ...hello }));
  return async (type) => {
    await expect.poll(() => messages.some((message) => message.type === type)).toBe(true);
    return messages.find((message) => message.type === type);
  };
}

describe("a run from ephemerides", () => {
  it("sends viewers and adapters a few days at a time, and tells an old adapter that it is too old", async () => {
    const served = await serve(config(), "--paused");
    const viewer = await openSocket(served.url, "/v1/stream");
    await expect.poll(() => viewer.messages[0]?.type).toBe("snapshot");
    expect([1, 10].map((days) => reaches(viewer.messages[0].scene.orbits, days))).toEqual([true, false]);
    const { body } = await served.post("orbits", { timeMs: EPOCH_MS + 10 * DAY_MS });
    expect([1, 10].map((days) => reaches(body.orbits, days))).toEqual([false, true]);

    const oldStation = await greet(served.url, { kind: "earth-station", id: "Denver" });
    expect(await oldStation("bye")).toMatchObject({
      retry: false,
      reason: expect.stringMatching(/too old.*takesSetup/),
    });
    const oldPayload = await greet(served.url, { kind: "payload", id: "TUNDRA-1" });
    expect((await oldPayload("welcome")).setup.orbits).toBeUndefined();
    expect((await oldPayload("error")).message).toMatch(/too old.*gets its windows/);
    expect((await oldPayload("schedule")).windows).toHaveLength(1);

    const station = await greet(served.url, { kind: "earth-station", id: "Denver", takesSetup: true });
    expect(reaches((await station("welcome")).setup.orbits, 1)).toBe(true);
    await served.post("clock", { action: "jump", time: isoTime(EPOCH_MS + 10 * DAY_MS) });
    expect(reaches((await station("setup")).setup.orbits, 10)).toBe(true);
  });

  it("keeps an outside station locked through many excerpts, and goes on after a restart", async () => {
    const args = [
      config(),
      "--data",
      scratchFolder(),
      "--paused",
      "--rate",
      "100000",
      "--lockstep",
      "Denver",
    ];
    const served = await serve(...args);
    startLoopkeeper(["adapter", "earth-station", "--id", "Denver", "--server", served.url]);
    await expect
      .poll(
        async () => (await served.post("events", { type: ["adapter"], about: "Denver" })).body.events.length,
      )
      .toBeGreaterThan(0);
    await served.post("clock", { action: "resume" });
    await expect
      .poll(async () => Date.parse((await served.state()).time), { timeout: 90_000 })
      .toBeGreaterThan(EPOCH_MS + 6 * DAY_MS);
    await served.post("clock", { action: "pause" });
    const before = await served.state();
    const { events } = (
      await served.post("events", { type: ["antenna"], about: "Denver", from: isoTime(EPOCH_MS + 1000) })
    ).body;
    expect(events.filter(({ state }) => state === "idle" || state === "unknown")).toEqual([]);
    expect(before.services[0].route).toHaveProperty("loops");
    served.child.kill();
    await served.exit;
    const after = await (await serve(...args)).state();
    expect([after.run, after.satellites[0].positionKm]).toEqual([
      before.run,
      before.satellites[0].positionKm,
    ]);
  });
});
