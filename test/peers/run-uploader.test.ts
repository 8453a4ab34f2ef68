import { describe, expect, it, onTestFinished } from "vitest";
import { eventsKey, KEPT_EVENTS } from "../../server/api/relay/redis-keys.ts";
import { keepConnected, type Send } from "../../server/api/relay/redis-link.ts";
import { RunMirror } from "../../server/api/relay/run-mirror.ts";
import { RunUploader } from "../../server/api/relay/run-uploader.ts";
import { redisAddressOf } from "../../server/input/redis-address.ts";
import type { Scan } from "../../server/runs/journal/event-store.ts";
import type { FeedState } from "../../server/runs/publishing/feed.ts";
import { EMPTY_BOARD } from "../../shared/protocol/board.ts";
import type { RunEvent } from "../../shared/protocol/events.ts";
import { hasRedis, startRedis } from "../support/redis.ts";

async function connected(): Promise<Send> {
  const address = redisAddressOf((await startRedis()).url);
  const abort = new AbortController();
  onTestFinished(() => abort.abort());
  return new Promise((resolve, reject) =>
    keepConnected(address, abort.signal, (send) => new Promise(() => resolve(send)), reject),
  );
}

/** An endless run, with no events between the two numbers of `gap`. */
function uploadOf(link: string, gap: [number, number] = [0, 0]) {
  const scan = ({ afterSeq, beforeSeq, limit }: Scan) => {
    const events: RunEvent[] = [];
    for (let seq = afterSeq + 1; seq < beforeSeq && events.length < limit; seq++)
      if (seq <= gap[0] || seq >= gap[1]) events.push({ seq, time: "", type: "link", link, up: true });
    return events;
  };
  return new RunUploader({ run: "run", store: { scan }, board: EMPTY_BOARD } as FeedState);
}

async function publish(send: Send, upload: RunUploader, seq: number) {
  while (!(await upload.advance(send, { ...EMPTY_BOARD, seq })));
  return (await RunMirror.load(send, upload.id)) as RunMirror;
}

const spanOf = ({ store }: RunMirror) => [store.all[0]?.seq, store.all.at(-1)?.seq];

describe.skipIf(!hasRedis)("a run in Redis", () => {
  it("keeps only the latest events, and a relay that is further behind knows it", async () => {
    const [send, upload] = [await connected(), uploadOf("L1-L2")];
    const behind = await publish(send, upload, 300);
    expect(await behind.hasLostItsPlace(send)).toBe(false);
    upload.forgetProgress();
    expect(spanOf(await publish(send, upload, 3 * KEPT_EVENTS))).toEqual([
      2 * KEPT_EVENTS + 1,
      3 * KEPT_EVENTS,
    ]);
    await publish(send, upload, 3 * KEPT_EVENTS + 1000);
    expect(await send("XLEN", eventsKey(upload.id))).toBeLessThanOrEqual(KEPT_EVENTS / 250 + 1);
    await behind.follow(send, Infinity, () => {});
    expect([behind.board.seq, await behind.hasLostItsPlace(send)]).toEqual([300, true]);
  });

  it("is never folded across a gap in the journal", async () => {
    const [send, upload] = [await connected(), uploadOf("L1-L2", [20, 30])];
    const before = await publish(send, upload, 10);
    expect(spanOf(await publish(send, upload, 40))).toEqual([30, 40]);
    await before.follow(send, 40, () => {});
    expect([before.board.seq, await before.hasLostItsPlace(send)]).toEqual([20, true]);
  });

  it("goes on after a restart only if its events are the same", async () => {
    const send = await connected();
    const mirror = await publish(send, uploadOf("L1-L2"), 10);
    for (const [link, seq, goesOn] of [
      ["L1-L2", 20, true],
      ["L2-L3", 20, false],
      ["L1-L2", 5, false],
    ] as const) {
      const { upload } = await publish(send, uploadOf(link), seq);
      expect(await mirror.continuesIn(send, upload)).toBe(goesOn);
    }
  });
});
