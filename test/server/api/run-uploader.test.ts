import { describe, expect, it, onTestFinished } from "vitest";
import { Mirror } from "../../../server/api/relay/mirror.ts";
import { eventsKey, KEPT_EVENTS } from "../../../server/api/relay/redis-keys.ts";
import { keepConnected, type Send } from "../../../server/api/relay/redis-link.ts";
import { Edition } from "../../../server/api/relay/run-uploader.ts";
import { redisAddressOf } from "../../../server/input/redis-address.ts";
import type { Scan } from "../../../server/runs/journal/event-store.ts";
import type { Basis } from "../../../server/runs/publishing/feed.ts";
import { EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { hasRedis, startRedis } from "../../support/redis.ts";

async function connected(): Promise<Send> {
  const address = redisAddressOf((await startRedis()).url);
  const abort = new AbortController();
  onTestFinished(() => abort.abort());
  return new Promise((resolve, reject) =>
    keepConnected(address, abort.signal, (send) => new Promise(() => resolve(send)), reject),
  );
}

/** An endless run, with no events between the two numbers of `gap`. */
function editionOf(link: string, gap: [number, number] = [0, 0]) {
  const scan = ({ afterSeq, beforeSeq, limit }: Scan) => {
    const events: RunEvent[] = [];
    for (let seq = afterSeq + 1; seq < beforeSeq && events.length < limit; seq++)
      if (seq <= gap[0] || seq >= gap[1]) events.push({ seq, time: "", type: "link", link, up: true });
    return events;
  };
  return new Edition({ run: "run", store: { scan }, board: EMPTY_BOARD } as Basis);
}

async function publish(send: Send, edition: Edition, seq: number) {
  while (!(await edition.advance(send, { ...EMPTY_BOARD, seq })));
  return (await Mirror.load(send, edition.id)) as Mirror;
}

const spanOf = ({ store }: Mirror) => [store.all[0]?.seq, store.all.at(-1)?.seq];

describe.skipIf(!hasRedis)("a run in Redis", () => {
  it("keeps only the latest events, and a relay that is further behind knows it", async () => {
    const [send, edition] = [await connected(), editionOf("L1-L2")];
    const behind = await publish(send, edition, 300);
    expect(await behind.hasLostItsPlace(send)).toBe(false);
    edition.doubt();
    expect(spanOf(await publish(send, edition, 3 * KEPT_EVENTS))).toEqual([
      2 * KEPT_EVENTS + 1,
      3 * KEPT_EVENTS,
    ]);
    await publish(send, edition, 3 * KEPT_EVENTS + 1000);
    expect(await send("XLEN", eventsKey(edition.id))).toBeLessThanOrEqual(KEPT_EVENTS / 250 + 1);
    await behind.follow(send, Infinity, () => {});
    expect([behind.board.seq, await behind.hasLostItsPlace(send)]).toEqual([300, true]);
  });

  it("is never folded across a gap in the journal", async () => {
    const [send, edition] = [await connected(), editionOf("L1-L2", [20, 30])];
    const before = await publish(send, edition, 10);
    expect(spanOf(await publish(send, edition, 40))).toEqual([30, 40]);
    await before.follow(send, 40, () => {});
    expect([before.board.seq, await before.hasLostItsPlace(send)]).toEqual([20, true]);
  });

  it("goes on after a restart only if its events are the same", async () => {
    const send = await connected();
    const mirror = await publish(send, editionOf("L1-L2"), 10);
    for (const [link, seq, goesOn] of [
      ["L1-L2", 20, true],
      ["L2-L3", 20, false],
      ["L1-L2", 5, false],
    ] as const) {
      const { edition } = await publish(send, editionOf(link), seq);
      expect(await mirror.goesOnIn(send, edition)).toBe(goesOn);
    }
  });
});
