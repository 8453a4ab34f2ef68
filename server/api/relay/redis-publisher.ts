import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Readings } from "../../../shared/protocol/frame.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { RedisAddress } from "../../input/redis-address.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import type { Logger } from "../monitoring/logger.ts";
import { PUBLISHER_KEY, PULSES_KEY, type PublishedFrame } from "./redis-keys.ts";
import { keepConnected, type Send } from "./redis-link.ts";
import { RunUploader } from "./run-uploader.ts";

const LEASE_MS = 3 * SECOND_MS;
/** Takes or renews the lease for ARGV[2] ms, unless another has it. */
const LEASE = `
  if (redis.call("GET", KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
  redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2])
  return 1`;
const KEPT_PULSES = 10;
/** How long a server that is stopping waits for Redis to take its last events. */
const LAST_UPLOAD_MS = SECOND_MS;

/**
 * Publishes a feed for relays. The feed never waits for it and nothing queues in it: events are read back from
 * the journal when Redis is ready for them, and of the frames only the latest is sent.
 */
export class RedisPublisher {
  /** Whether Redis is up to date. */
  publishing = false;
  readonly #id = randomUUID();
  readonly #feed: Feed;
  readonly #logger: Logger;
  readonly #url: string;
  readonly #abort = new AbortController();
  readonly #done: Promise<void>;
  #upload: RunUploader | undefined;
  #readings: Readings | undefined;
  #failure: string | undefined;
  #stopping = false;
  #wake = (): void => {};

  /** Make it before the feed's first run. */
  constructor(address: RedisAddress, feed: Feed, logger: Logger) {
    this.#feed = feed;
    this.#logger = logger;
    this.#url = address.url;
    feed.resets$.subscribe(() => {
      this.#upload = new RunUploader(feed);
      this.#readings = undefined;
    });
    feed.events$.subscribe(() => {
      if (this.#upload) this.#upload.board = feed.board;
    });
    feed.readings$.subscribe((readings) => {
      this.#readings = readings;
    });
    feed.frames$.subscribe(() => this.#wake());
    this.#done = keepConnected(
      address,
      this.#abort.signal,
      (send) => this.#publish(send),
      (cause) => this.#fail(cause),
    );
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    this.#wake();
    if (this.publishing) await Promise.race([this.#done, sleep(LAST_UPLOAD_MS, undefined, { ref: false })]);
    this.#abort.abort();
  }

  async #publish(send: Send): Promise<void> {
    let previous: RunUploader | undefined;
    this.#upload?.forgetProgress();
    for (let last = false; !last; ) {
      if (!this.#stopping) await this.#nextFrame();
      last = this.#stopping;
      // A run that has been replaced still owes its last events.
      if (previous && previous !== this.#upload) while (!(await previous.advance(send, previous.board)));
      previous = await this.#catchUp(send);
    }
    await this.#lease(send, 1);
  }

  #nextFrame(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  /** Sends pages until Redis has the present run whole, and then its frame. */
  async #catchUp(send: Send): Promise<RunUploader | undefined> {
    for (;;) {
      await this.#lease(send, LEASE_MS);
      const upload = this.#upload;
      if (!upload) return undefined;
      const { board, frame } = this.#feed;
      if (!(await upload.advance(send, board))) continue;
      if (this.#stopping) return upload;
      const readings = upload === this.#upload ? this.#readings : undefined;
      const published: PublishedFrame = {
        protocol: PROTOCOL_VERSION,
        edition: upload.id,
        seq: board.seq,
        frame,
        readings,
      };
      this.#readings = undefined;
      await send("XADD", PULSES_KEY, "MAXLEN", KEPT_PULSES, "*", "pulse", JSON.stringify(published));
      this.#succeed();
      return upload;
    }
  }

  async #lease(send: Send, forMs: number): Promise<void> {
    if (await send("EVAL", LEASE, 1, PUBLISHER_KEY, this.#id, forMs)) return;
    throw new Error("another server publishes there. Give each its own database, as in redis://HOST/1");
  }

  #succeed(): void {
    // The end of a failure is logged at the level of its start, so that whoever saw the one sees the other.
    const level = this.#failure === undefined ? "info" : "error";
    if (!this.publishing) this.#logger[level]({ redis: this.#url }, "Publishing to Redis.");
    this.publishing = true;
    this.#failure = undefined;
  }

  #fail(cause: string): void {
    if (cause !== this.#failure)
      this.#logger.error({ redis: this.#url, cause }, "Cannot publish to Redis. Switching goes on.");
    this.publishing = false;
    this.#failure = cause;
  }
}
