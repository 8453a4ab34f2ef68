import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Feed } from "../../../../client/dashboard/feed/feed.ts";
import { applyEvent, EMPTY_BOARD } from "../../../../shared/protocol/board.ts";
import { PROTOCOL_VERSION } from "../../../../shared/protocol/version.ts";
import { EPOCH_MS, eventOf, occupancy, scene } from "../samples.ts";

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
const logged = (feed) =>
  feed.log
    .newest(0, Infinity)
    .reverse()
    .map(({ seq, text }) => seq ?? text);

describe("the feed", () => {
  let feed: Feed;
  beforeEach(() => {
    vi.useFakeTimers();
    feed = new Feed();
  });
  afterEach(() => vi.useRealTimers());

  it("logs history without folding it into the board again", () => {
    feed.takeSnapshot(snapshot(8));
    feed.takeEvents(events.slice(0, 2));
    feed.takeFrame(frame);
    expect(feed.board.value).toEqual(boardAt(8));
    expect(logged(feed)).toEqual([1, 2]);
  });

  it.each([
    ["a running clock whose time does not move", { rate: 100 }, 0, true],
    ["a clock that runs", { rate: 100 }, 10_000, false],
    ["a pause", { rate: 100, paused: true }, 0, false],
    ["the wait for a slow tick", { rate: 0.1 }, 0, false],
  ])("tells whether %s is a standstill", (_, clock, stepMs, expected) => {
    feed.takeSnapshot(snapshot(0, { board: { ...EMPTY_BOARD, clock: { paused: false, ...clock } } }));
    for (let count = 1; count <= 20; count++) feed.takeFrame({ ...frame, timeMs: EPOCH_MS + count * stepMs });
    expect(feed.standstill.value).toBe(expected);
    feed.takeFrame({ ...frame, timeMs: EPOCH_MS + 1e6 });
    expect(feed.standstill.value).toBe(false);
  });

  it("has every event once, wherever connections break and whatever is sent again", () => {
    const connection = fc.record({ missed: fc.nat(10), again: fc.nat(5), delivered: fc.nat(20) });
    fc.assert(
      fc.property(fc.array(connection, { maxLength: 6 }), (connections) => {
        const viewer = new Feed();
        let head = 0;
        for (const { missed, again, delivered } of [
          ...connections,
          { missed: 0, again: 0, delivered: 200 },
        ]) {
          const from = Math.max(0, (viewer.resume.since ?? 0) - again);
          head += missed;
          viewer.takeSnapshot(snapshot(head));
          viewer.takeEvents(events.slice(from, from + delivered));
          head = Math.max(head, from + delivered);
          viewer.takeDisconnect();
        }
        expect(logged(viewer)).toEqual(events.map(({ seq }) => seq));
        expect(viewer.board.value).toEqual(boardAt(200));
      }),
    );
  });

  it("says how many events the server could not supply", () => {
    feed.takeSnapshot(snapshot(1));
    feed.takeEvents(events.slice(0, 1));
    feed.takeDisconnect();
    feed.takeSnapshot(snapshot(10, { resumed: false }));
    feed.takeEvents(events.slice(9, 10));
    feed.takeFrame(frame);
    expect(logged(feed)).toEqual([1, "The server did not send 8 earlier events.", 10]);
  });

  it("takes earlier pages of its own run's journal, each once", () => {
    feed.takeSnapshot(snapshot(6));
    feed.takeEvents(events.slice(4, 6));
    feed.takeEarlier({ run: "another", events: events.slice(0, 4) });
    for (const _twice of [1, 2]) feed.takeEarlier({ run: "first", events: events.slice(2, 4) });
    expect(logged(feed)).toEqual(["The server did not send 2 earlier events.", 3, 4, 5, 6]);
    feed.takeEarlier({ run: "first", events: events.slice(0, 2) });
    expect(logged(feed)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it("starts counting again when the server has restarted", () => {
    feed.takeSnapshot(snapshot(3));
    feed.takeEvents(events.slice(0, 3));
    feed.takeDisconnect();
    feed.takeSnapshot(snapshot(1, { run: "second", resumed: false }));
    expect(feed.resume).toEqual({});
    feed.takeEvents(events.slice(0, 2));
    feed.takeFrame(frame);
    expect(logged(feed)).toEqual([1, 2, 3, expect.stringContaining("restarted"), 1, 2]);
    expect(feed.board.value).toEqual(boardAt(2));
    expect(feed.resume).toEqual({ run: "second", since: 2 });
  });

  it("starts counting again when a server comes back with fewer events than it had sent", () => {
    feed.takeSnapshot(snapshot(3));
    feed.takeEvents(events.slice(0, 3));
    feed.takeDisconnect();
    feed.takeSnapshot(snapshot(1, { resumed: false }));
    feed.takeEvents(events.slice(0, 2));
    feed.takeFrame(frame);
    expect(logged(feed)).toEqual([1, 2, 3, expect.stringContaining("restarted"), 1, 2]);
  });

  it("doubles no event when a replay seeks, and keeps the constellation", () => {
    const source = { replay: { startMs: 0, endMs: 1 } };
    feed.takeSnapshot(snapshot(5, { source }));
    feed.takeEvents(events.slice(0, 5));
    const [run, era] = [feed.run.value, feed.era.value];
    feed.takeSnapshot(snapshot(2, { source, run: "first@2", scene: structuredClone(scene) }));
    feed.takeEvents(events.slice(0, 2));
    feed.takeFrame(frame);
    expect(logged(feed)).toEqual([1, 2]);
    expect(feed.run.value).toBe(run);
    expect(feed.era.value).toBeGreaterThan(era);
  });

  it("never calls a replay live, and shows the replay's clock", () => {
    const board = { ...EMPTY_BOARD, clock: { rate: 1, paused: false, locked: true } };
    const replay = { rate: 60, paused: true, locked: false };
    feed.takeSnapshot(snapshot(0, { board }));
    expect(feed.mode.value).toBe("live");
    feed.takeSnapshot(snapshot(0, { board, source: { replay: {} }, frame: { ...frame, replay } }));
    expect([feed.mode.value, feed.clock.value]).toEqual(["replay", replay]);
    feed.takeSnapshot(snapshot(0));
    expect(feed.mode.value).toBe("rehearsal");
  });

  it("is stale within two seconds of the last frame, and fresh with the next", () => {
    expect(feed.stale.value).toBe(true);
    feed.takeSnapshot(snapshot(0));
    for (let second = 0; second < 5; second++) {
      vi.advanceTimersByTime(1000);
      expect(feed.stale.value).toBe(false);
      feed.takeFrame(frame);
    }
    vi.advanceTimersByTime(1900);
    expect(feed.connection.value).toBe("silent");
    feed.takeFrame(frame);
    expect(feed.stale.value).toBe(false);
  });

  it("stays stale after a reconnect until the snapshot has come", () => {
    feed.takeSnapshot(snapshot(0));
    feed.takeDisconnect();
    feed.takeFrame(frame);
    expect(feed.connection.value).toBe("disconnected");
  });

  it("shows nothing from a server of another protocol", () => {
    feed.takeSnapshot(snapshot(1, { protocol: PROTOCOL_VERSION + 1 }));
    feed.takeFrame(frame);
    expect(feed.connection.value).toBe("incompatible");
    expect(feed.run.value).toBeUndefined();
  });
});
