import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import Database from "libsql";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { allEvents } from "../../../server/runs/journal/event-store.ts";
import { Journal } from "../../../server/runs/journal/journal.ts";
import { newRunOf } from "../../../server/runs/journal/pick-run.ts";
import { queryEvents, subjectsOf } from "../../../server/runs/journal/query.ts";
import { Feed } from "../../../server/runs/publishing/feed.ts";
import { Replay } from "../../../server/runs/replay.ts";
import { applyEvent, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import { eventSchema, type RunEvent } from "../../../shared/protocol/events.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { EPOCH_MS, only } from "../../support/headless.ts";
import { finished, freeRun, live } from "../../support/live.ts";
import { played, scenario } from "../../support/scenarios.ts";
import { scratchFile } from "../../support/scratch.ts";

const HOUR_MS = 3_600_000;
const n4 = { ...loadConfig("n4"), tickS: 600 };

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Records a run of n4 at 100,000×, in which each wall second is a little over a day. */
async function recorded(wallMs: number, journal = Journal.inMemory()) {
  const stored = freeRun(n4, EPOCH_MS, journal);
  const session = await live(stored, { rate: 100_000 });
  await finished(
    session.run.perform(({ faults }) => faults.inject({ fault: "satellite-failed", target: "S2" }, "test")),
  );
  await vi.advanceTimersByTimeAsync(wallMs);
  return { ...session, stored, journal };
}

it("holds an event before any viewer is given it, and every event fits the protocol", async () => {
  const { feed, stored, events } = await recorded(0);
  const late: number[] = [];
  feed.events$.subscribe((batch) => stored.lastSeq < (batch.at(-1)?.seq ?? 0) && late.push(stored.lastSeq));
  await vi.advanceTimersByTimeAsync(3000);
  expect(late).toEqual([]);
  expect([...allEvents(stored, { afterSeq: 0, beforeSeq: Infinity })]).toEqual(
    events.map((event) => eventSchema.parse(event)),
  );
});

it("pages any filter forwards and backwards, with no event missing or doubled", async () => {
  const { stored, events } = await recorded(65_000);
  expect(events.length).toBeGreaterThan(21_000);
  const anyQuery = fc.record({
    since: fc.nat(3000),
    limit: fc.constantFrom(700, 10_000),
    type: fc.option(fc.subarray(["handover", "alarm", "clock", "command"], { minLength: 1 }), {
      nil: undefined,
    }),
    about: fc.constantFrom(undefined, "L1", "S2", "Tokyo"),
    from: fc.constantFrom(undefined, "2026-01-20"),
  });
  fc.assert(
    fc.property(anyQuery, fc.boolean(), (query, backwards) => {
      const wanted = events.filter(
        (event) =>
          event.seq > query.since &&
          (query.type?.includes(event.type) ?? true) &&
          (!query.about || subjectsOf(event).includes(query.about)) &&
          event.time >= (query.from ?? ""),
      );
      const found: RunEvent[] = [];
      for (
        let page = { next: backwards ? 1e9 : query.since, more: true, events: found.slice() };
        page.more;
      ) {
        page = queryEvents(stored, events.length, { ...query, [backwards ? "before" : "since"]: page.next });
        found.splice(backwards ? 0 : found.length, 0, ...page.events);
      }
      expect(found.map(({ seq }) => seq)).toEqual(wanted.map(({ seq }) => seq));
    }),
    { numRuns: 15 },
  );
});

it("keeps to its size by removing the oldest run first, and a restart still has all that stands", async () => {
  const old = await recorded(5000);
  await finished(old.run.stop());
  const { journal, stored, run, feed } = await recorded(20_000, old.journal);
  await finished(run.stop());
  for (let round = 0; round < 10; round++) journal.retain(1_000_000, stored);
  expect(journal.runs).toEqual([stored]);
  expect(stored.firstSeq).toBeGreaterThan(2000);
  expect(stored.boardAt(stored.lastSeq)).toEqual(feed.board);
  expect([...(await live(stored, { rate: 1 })).run.stats.faults.values()]).toMatchObject([{ active: true }]);
});

describe("a replay", () => {
  it("shows at any instant the board that viewers had then, whichever way it gets there", async () => {
    const { run, stored, events } = await recorded(10_000);
    await finished(run.stop());
    const feed = new Feed();
    const replay = new Replay(stored, feed, 100_000);
    const boardAt = (timeMs: number) =>
      events.filter(({ time }) => Date.parse(time) <= timeMs).reduce(applyEvent, EMPTY_BOARD);
    replay.start(true);
    for (const hours of [200, 3.5, 0, 123.456]) {
      replay.clock({ action: "jump", time: isoTime(EPOCH_MS + hours * HOUR_MS) });
      expect(feed.board).toEqual(boardAt(EPOCH_MS + hours * HOUR_MS));
      replay.clock({ action: "resume" });
      await vi.advanceTimersByTimeAsync(700);
      replay.clock({ action: "pause" });
      expect(feed.frame.timeMs - EPOCH_MS - hours * HOUR_MS).toBe(70_000_000);
      expect(feed.board).toEqual(boardAt(feed.frame.timeMs));
    }
    replay.clock({ action: "resume" });
    await vi.advanceTimersByTimeAsync(20_000);
    expect(feed.board.seq).toBe(events.length);
    expect(feed.frame.replay?.paused).toBe(true);
    expect(() => replay.clock({ action: "jump", time: "2025-01-01" })).toThrow(
      /was not recorded at 2025-01-01/,
    );
  });

  it("plays through a jump back in time", async () => {
    const { run, ask, stored, events } = await recorded(1000);
    await ask({ action: "jump", time: "2020-01-01" });
    await vi.advanceTimersByTimeAsync(1000);
    await finished(run.stop());
    const feed = new Feed();
    const seqs: number[] = [];
    feed.events$.subscribe((batch) => seqs.push(...batch.map(({ seq }) => seq)));
    new Replay(stored, feed, 100_000).start(false);
    const firstSeq = feed.board.seq;
    await vi.advanceTimersByTimeAsync(5000);
    expect(seqs).toEqual(events.slice(firstSeq).map(({ seq }) => seq));
  });
});

describe("a scenario", () => {
  const given = scenario({
    settings: { tickS: 600 },
    duration: "20h",
    timeline: [
      { at: "1h", fault: "satellite-failed", target: "S2", for: "9h" },
      { at: "4h", action: "cover", target: "S2" },
      { at: "12h", fault: "gateway-down", target: "Quito", for: "1h" },
    ],
  });

  it("scores the same when the server is restarted in the middle of it", async () => {
    const stored = Journal.inMemory().create(newRunOf(given, false));
    for (const wallMs of [75, 150, 2000]) {
      const { run } = await live(stored, { rate: 100_000 });
      await vi.advanceTimersByTimeAsync(wallMs);
      await finished(run.stop());
    }
    const { loops, alarms, finished: done } = (await live(stored, { rate: 1 }, true)).run.score;
    const { score } = played(given);
    expect(done).toBe(true);
    expect(loops).toEqual(score.loops);
    expect(alarms.map(({ id, raised }) => id + raised)).toEqual(
      score.alarms.map(({ id, raised }) => id + raised),
    );
  });

  it("branches with its past, its faults and those to come, and leaves the recovery to the person", async () => {
    const journal = Journal.inMemory();
    const stored = journal.create(newRunOf(given, false));
    const first = await live(stored, { rate: 100_000 });
    await vi.advanceTimersByTimeAsync(2000);
    await finished(first.run.stop());
    const atMs = EPOCH_MS + 3.25 * HOUR_MS;
    const branch = await live(
      journal.branch(stored, stored.seqAt(atMs, 1, stored.lastSeq), atMs),
      { rate: 100_000 },
      true,
    );
    expect(branch.feed.board.alarms.filter(({ active }) => active).map(({ id }) => id)).toContain(
      "loop-dark/L1",
    );
    await finished(
      branch.run.perform(({ operator }) => operator.act({ action: "cover", target: "S2" }, "second try")),
    );
    await branch.ask({ action: "resume" });
    await vi.advanceTimersByTimeAsync(2000);
    expect(first.run.score.loops[0]?.darkS).toBe(3631.489);
    expect(branch.run.score.loops[0]?.darkS).toBe(931.489);
    expect(branch.run.score.alarms.find(({ id }) => id === "loop-dark/L1")?.recoverS).toBe(930.989);
    expect(only(branch.events, "action").map(({ by }) => by)).toEqual(["second try"]);
    expect(branch.run.score.alarms.map(({ id }) => id)).toContain("device-fault/Quito");
    expect(stored.lastSeq).toBe(first.events.length);
  });
});

it("opens a journal of format 1 whole, and goes on with its run", async () => {
  const file = scratchFile("journal.sqlite", "");
  new Database(file).exec(readFileSync(new URL("format-1.sql", import.meta.url), "utf8"));
  const journal = Journal.toWrite(dirname(file));
  const stored = journal.run();
  expect(journal.claims).toEqual([{ kind: "payload", id: "S3", keptOff: true }]);
  const events = [...allEvents(stored, { afterSeq: 0, beforeSeq: Infinity })];
  expect(events.map((event) => eventSchema.parse(event).seq)).toEqual(
    Array.from({ length: stored.lastSeq }, (_, index) => index + 1),
  );
  const { run, feed } = await live(stored, { rate: 1 }, true);
  expect(run.score).toMatchObject({ scenario: "format-1", finished: true, outsideLoopS: 60 });
  expect(feed.board.rules).toMatchObject({ muted: ["S3"], covers: [{ satellite: "S3" }] });
  expect([...run.stats.faults.values()]).toMatchObject([
    { fault: { fault: "transmitter-stuck-on" }, active: true },
  ]);
  expect(feed.board.alarms.map(({ id }) => id)).toContain("outside-loop/S3");
});

describe("a file that it must not touch", () => {
  it.each([
    [
      "PRAGMA application_id = 1282371440; PRAGMA user_version = 99",
      /has format 99, and this Loopkeeper reads up to 1/,
    ],
    ["PRAGMA user_version = 1", /is another program's database/],
  ])("is refused, and left as it is (%s)", (pragmas, message) => {
    const file = scratchFile("journal.sqlite", "");
    new Database(file).exec(`CREATE TABLE theirs (x); ${pragmas}`);
    const before = readFileSync(file);
    expect(() => Journal.toWrite(dirname(file))).toThrow(message);
    expect(() => Journal.toRead(dirname(file))).toThrow(message);
    expect(readFileSync(file)).toEqual(before);
  });

  it("is refused if it is no database, or is not there", () => {
    const folder = dirname(scratchFile("journal.sqlite", "These are somebody's notes. ".repeat(100)));
    expect(() => Journal.toWrite(folder)).toThrow(/is damaged, or is no journal/);
    expect(() => Journal.toRead(join(folder, "none"))).toThrow(/holds no journal/);
  });
});
