import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Payload } from "../../../client/adapters/payload/payload.ts";
import type { Transmitter } from "../../../client/adapters/payload/transmitter.ts";
import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import type { Anchor } from "../../../shared/protocol/adapter.ts";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => void vi.useRealTimers());

/** A payload in front of a plain switch, connected at simulation time 0 to a server with the same clock. */
function bench({ stepped = false, leadMs = 0, offLeadMs = 0 } = {}) {
  const switches: string[] = [];
  const set = (state: string) => void switches.push(`${state} ${Math.round(performance.now() / 100) * 100}`);
  const transmitter: Transmitter = {
    traits: { driver: "switch", simulated: false },
    leadMs,
    offLeadMs,
    start: () => {},
    on: () => set("on"),
    off: () => set("off"),
    status: () => ({ transmitting: switches.at(-1)?.startsWith("on") ?? false, fault: null, values: {} }),
    close: async () => {},
  };
  const session = new AdapterSession("S1", new Payload(transmitter));
  const anchor: Anchor = { id: 1, era: "a", timeMs: 0, serverMs: 0, rate: 1 };
  const connect = () => {
    const now = performance.now();
    const setup = { minElevationDeg: 5, switchOnDelayMs: 0 };
    session.opened(() => {});
    session.receive({ type: "welcome", protocol: 1, sentMs: now, serverMs: now, stepped, anchor, setup });
  };
  connect();
  return {
    session,
    switches,
    connect,
    setClock: (change: Partial<Anchor>) => {
      const now = performance.now();
      session.receive({ type: "clock", anchor: { ...anchor, id: 2, timeMs: now, serverMs: now, ...change } });
    },
    schedule: (generation: number, ...spans: [number, number][]) => {
      const windows = spans.map(([startMs, endMs]) => ({
        id: `from ${startMs}`,
        loop: "L1",
        startMs,
        endMs,
      }));
      session.receive({ type: "schedule", generation, issuedMs: 0, windows, muted: false });
    },
    async wait(ms: number) {
      for (let waited = 0; waited < ms; waited += 10) {
        vi.advanceTimersByTime(10);
        await new Promise(setImmediate);
      }
    },
  };
}

it("mutes at loop exit when the server is gone", async () => {
  const { session, switches, schedule, wait } = bench();
  schedule(1, [1000, 3000]);
  await wait(2000);
  session.closed();
  await wait(2000);
  expect(switches).toEqual(["on 1000", "off 3000"]);
});

it("keys a slow device early by its delay", async () => {
  const { switches, schedule, wait } = bench({ leadMs: 400 });
  schedule(1, [1000, 2000]);
  await wait(2500);
  expect(switches).toEqual(["on 600", "off 2000"]);
});

it("does not key again when a new anchor comes between an early off and the window's end", async () => {
  const { switches, schedule, setClock, wait } = bench({ offLeadMs: 400 });
  schedule(1, [0, 2000]);
  await wait(1700);
  setClock({ rate: 0 });
  expect(switches).toEqual(["on 0", "off 1600"]);
});

it("keys again when a new anchor has put time back into the window", async () => {
  const { switches, schedule, setClock, wait } = bench();
  schedule(1, [0, 1000]);
  await wait(1200);
  setClock({ rate: 0, timeMs: 900 });
  expect(switches).toEqual(["on 0", "off 1000", "on 1200"]);
});

it("starts a slow device afresh when the start that it was keyed for moves later", async () => {
  const { session, switches, schedule, wait } = bench({ leadMs: 1000 });
  schedule(1, [1500, 9000]);
  await wait(1000);
  const windows = [{ id: "from 1500", loop: "L1", startMs: 1900, endMs: 9000 }];
  session.receive({ type: "schedule", generation: 2, issuedMs: 0, windows, muted: false });
  await wait(1500);
  expect(switches).toEqual(["on 500", "off 1000", "on 1000"]);
});

it("goes off between two windows that are nearer than its delay", async () => {
  const { switches, schedule, wait } = bench({ leadMs: 1000 });
  schedule(1, [0, 1000], [1500, 3000]);
  await wait(2000);
  expect(switches).toEqual(["on 0", "off 1000", "on 1000"]);
});

it("ignores a stale or repeated schedule", async () => {
  const { switches, schedule, wait } = bench();
  schedule(2, [1000, 2000]);
  schedule(1, [0, 5000]);
  schedule(2, [0, 5000]);
  await wait(3000);
  expect(switches).toEqual(["on 1000", "off 2000"]);
});

it("stays on without a blip through a reconnect and a longer window, and goes off when it is withdrawn", async () => {
  const { session, switches, schedule, connect, wait } = bench();
  schedule(7, [0, 1000]);
  await wait(500);
  session.closed();
  connect();
  schedule(1, [0, 9000]);
  await wait(1500);
  schedule(2);
  expect(switches).toEqual(["on 0", "off 2000"]);
});

it("drops every window at a jump, before any new schedule comes", async () => {
  const { switches, schedule, setClock, wait } = bench();
  schedule(1, [0, 1000], [2000, 3000]);
  await wait(500);
  setClock({ era: "b", timeMs: 100 });
  await wait(4000);
  expect(switches).toEqual(["on 0", "off 500"]);
});

it("mutes at once when it loses the server while the clock stands still", async () => {
  const paused = bench();
  paused.schedule(1, [0, 1000]);
  paused.setClock({ rate: 0 });
  const stepped = bench({ stepped: true });
  stepped.schedule(1, [0, 1000]);
  await paused.wait(2000);
  for (const { session, switches } of [paused, stepped]) {
    session.closed();
    expect(switches).toEqual(["on 0", "off 2000"]);
  }
});

it("never keys for a window that had ended before it arrived", async () => {
  const { switches, schedule, wait } = bench();
  await wait(2000);
  schedule(1, [500, 1500]);
  await wait(100);
  expect(switches).toEqual([]);
});
