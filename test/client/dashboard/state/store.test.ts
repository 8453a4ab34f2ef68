import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Store } from "../../../../client/dashboard/state/store.ts";
import { applyEvent, EMPTY_BOARD } from "../../../../shared/protocol/board.ts";
import { PROTOCOL_VERSION } from "../../../../shared/protocol/version.ts";
import { adapter, boardOf, EPOCH_MS, eventOf, occupancy, scene } from "../samples.ts";

const frame = { timeMs: EPOCH_MS, lagMs: 0, ticksPerSample: 1 };
const events = Array.from({ length: 200 }, (_, index) =>
  eventOf(occupancy(`L${(index % 4) + 1}`, "lit", `S${index}`), index + 1),
);
const boardAt = (seq) => events.slice(0, seq).reduce(applyEvent, EMPTY_BOARD);
const snapshot = (seq, change = {}) => ({
  type: "snapshot",
  protocol: PROTOCOL_VERSION,
  run: "first",
  scene,
  source: {},
  user: { name: null, role: "instructor" },
  may: [],
  board: boardAt(seq),
  frame,
  resumed: true,
  ...change,
});
const logged = (store) =>
  store.log
    .newest(0, Infinity)
    .reverse()
    .map(({ seq, text }) => seq ?? text);

describe("the feed", () => {
  let store: Store;
  beforeEach(() => {
    vi.useFakeTimers();
    store = new Store();
  });
  afterEach(() => vi.useRealTimers());

  it("logs history without folding it into the board again", () => {
    store.receiveSnapshot(snapshot(8));
    store.receiveEvents(events.slice(0, 2));
    store.receiveFrame(frame);
    expect(store.board.value).toEqual(boardAt(8));
    expect(logged(store)).toEqual([1, 2]);
  });

  it.each([
    ["simulated", []],
    ["simulated", [true, true]],
    ["mixed", [true, false]],
    ["live", [false, false]],
  ])("calls a locked clock %s with adapters whose being simulated is %j", (mode, flags) => {
    const lock = { type: "clock", change: "lock", rate: 1, paused: false, locked: true };
    const board = boardOf(lock, ...flags.map((simulated, index) => adapter(`S${index}`, { simulated })));
    store.receiveSnapshot(snapshot(0, { board }));
    expect(store.mode.value).toBe(mode);
  });

  it("logs an old reading with the evidence of its time, though a real device has since taken over", () => {
    const bodies = [
      adapter("S1", { simulated: true }),
      { type: "transmitter", satellite: "S1", state: "on" },
      occupancy("L1", "lit", "S1"),
      adapter("S1"),
    ];
    store.receiveSnapshot(snapshot(0, { board: boardOf(...bodies) }));
    store.receiveEvents([...bodies, bodies[2]].map((body, index) => eventOf(body, index + 1)));
    store.log.setFilter({ text: "lit" });
    expect(store.log.newest(0, 2).map(({ text }) => text)).toEqual([
      "L1 is lit by S1 (measured).",
      "L1 is lit by S1 (simulated).",
    ]);
  });

  it.each([
    ["a running clock whose time does not move", { rate: 100 }, 0, true],
    ["a clock that runs", { rate: 100 }, 10_000, false],
    ["a pause", { rate: 100, paused: true }, 0, false],
    ["the wait for a slow tick", { rate: 0.1 }, 0, false],
  ])("tells whether %s is a standstill", (_, clock, stepMs, expected) => {
    store.receiveSnapshot(snapshot(0, { board: { ...EMPTY_BOARD, clock: { paused: false, ...clock } } }));
    for (let count = 1; count <= 20; count++)
      store.receiveFrame({ ...frame, timeMs: EPOCH_MS + count * stepMs });
    expect(store.standstill.value).toBe(expected);
    store.receiveFrame({ ...frame, timeMs: EPOCH_MS + 1e6 });
    expect(store.standstill.value).toBe(false);
  });

  it("has every event once, wherever connections break and whatever is sent again", () => {
    const connection = fc.record({ missed: fc.nat(10), again: fc.nat(5), delivered: fc.nat(20) });
    fc.assert(
      fc.property(fc.array(connection, { maxLength: 6 }), (connections) => {
        const viewer = new Store();
        let head = 0;
        for (const { missed, again, delivered } of [
          ...connections,
          { missed: 0, again: 0, delivered: 200 },
        ]) {
          const from = Math.max(0, (viewer.resume.since ?? 0) - again);
          head += missed;
          viewer.receiveSnapshot(snapshot(head));
          viewer.receiveEvents(events.slice(from, from + delivered));
          head = Math.max(head, from + delivered);
          viewer.lose("disconnected");
        }
        expect(logged(viewer)).toEqual(events.map(({ seq }) => seq));
        expect(viewer.board.value).toEqual(boardAt(200));
      }),
    );
  });

  it("says how many events the server could not supply", () => {
    store.receiveSnapshot(snapshot(1));
    store.receiveEvents(events.slice(0, 1));
    store.lose("disconnected");
    store.receiveSnapshot(snapshot(10, { resumed: false }));
    store.receiveEvents(events.slice(9, 10));
    store.receiveFrame(frame);
    expect(logged(store)).toEqual([1, "The server did not send 8 earlier events.", 10]);
  });

  it("takes earlier pages of its own run's journal, each once", () => {
    store.receiveSnapshot(snapshot(6));
    store.receiveEvents(events.slice(4, 6));
    store.receiveEarlier({ run: "another", events: events.slice(0, 4) });
    for (const _twice of [1, 2]) store.receiveEarlier({ run: "first", events: events.slice(2, 4) });
    expect(logged(store)).toEqual(["The server did not send 2 earlier events.", 3, 4, 5, 6]);
    store.receiveEarlier({ run: "first", events: events.slice(0, 2) });
    expect(logged(store)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it("starts counting again when the server has restarted", () => {
    store.receiveSnapshot(snapshot(3));
    store.receiveEvents(events.slice(0, 3));
    store.lose("disconnected");
    store.receiveSnapshot(snapshot(1, { run: "second", resumed: false }));
    expect(store.resume).toEqual({});
    store.receiveEvents(events.slice(0, 2));
    store.receiveFrame(frame);
    expect(logged(store)).toEqual([1, 2, 3, expect.stringContaining("restarted"), 1, 2]);
    expect(store.board.value).toEqual(boardAt(2));
    expect(store.resume).toEqual({ run: "second", since: 2 });
  });

  it("starts counting again when a server comes back with fewer events than it had sent", () => {
    store.receiveSnapshot(snapshot(3));
    store.receiveEvents(events.slice(0, 3));
    store.lose("disconnected");
    store.receiveSnapshot(snapshot(1, { resumed: false }));
    store.receiveEvents(events.slice(0, 2));
    store.receiveFrame(frame);
    expect(logged(store)).toEqual([1, 2, 3, expect.stringContaining("restarted"), 1, 2]);
  });

  it("doubles no event when a replay seeks, and keeps the constellation", () => {
    const source = { replay: { startMs: 0, endMs: 1 } };
    store.receiveSnapshot(snapshot(5, { source }));
    store.receiveEvents(events.slice(0, 5));
    const [run, revision] = [store.run.value, store.revision.value];
    store.receiveSnapshot(snapshot(2, { source, run: "first@2", scene: structuredClone(scene) }));
    store.receiveEvents(events.slice(0, 2));
    store.receiveFrame(frame);
    expect(logged(store)).toEqual([1, 2]);
    expect(store.run.value).toBe(run);
    expect(store.revision.value).toBeGreaterThan(revision);
  });

  it("never calls a replay live, and shows the replay's clock", () => {
    const board = { ...EMPTY_BOARD, clock: { rate: 1, paused: false, locked: true } };
    const replay = { rate: 60, paused: true, locked: false };
    store.receiveSnapshot(snapshot(0, { board }));
    expect(store.mode.value).toBe("simulated");
    store.receiveSnapshot(snapshot(0, { board, source: { replay: {} }, frame: { ...frame, replay } }));
    expect([store.mode.value, store.clock.value]).toEqual(["replay", replay]);
    store.receiveSnapshot(snapshot(0));
    expect(store.mode.value).toBe("rehearsal");
  });

  it("is stale within two seconds of the last frame, and fresh with the next", () => {
    expect(store.stale.value).toBe(true);
    store.receiveSnapshot(snapshot(0));
    for (let second = 0; second < 5; second++) {
      vi.advanceTimersByTime(1000);
      expect(store.stale.value).toBe(false);
      store.receiveFrame(frame);
    }
    vi.advanceTimersByTime(1900);
    expect(store.connection.value).toBe("silent");
    store.receiveFrame(frame);
    expect(store.stale.value).toBe(false);
  });

  it("stays stale after a reconnect until the snapshot has come", () => {
    store.receiveSnapshot(snapshot(0));
    store.lose("disconnected");
    store.receiveFrame(frame);
    expect(store.connection.value).toBe("disconnected");
  });

  it("shows nothing from a server of another protocol", () => {
    store.receiveSnapshot(snapshot(1, { protocol: PROTOCOL_VERSION + 1 }));
    store.receiveFrame(frame);
    expect(store.connection.value).toBe("incompatible");
    expect(store.run.value).toBeUndefined();
  });
});
