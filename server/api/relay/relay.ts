import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { RedisAddress } from "../../input/redis-address.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import type { Logger } from "../monitoring/logger.ts";
import { PULSES_KEY, type PublishedFrame, type StreamEntry } from "./redis-keys.ts";
import { keepConnected, type Send } from "./redis-link.ts";
import { RunMirror } from "./run-mirror.ts";

/** What is older than this is not served. It is the silence after which a dashboard marks itself stale. */
const STALE_MS = 1500;
const WAIT_MS = 500;
const NO_SERVER = "no server is publishing to its Redis";

/** Fills a feed from Redis. While it has no fresh frame it sends none, and has an `outage`. */
export class Relay {
  readonly #feed: Feed;
  readonly #logger: Logger;
  readonly #url: string;
  readonly #abort = new AbortController();
  #mirror: RunMirror | undefined;
  /** The mirror that the feed has. */
  #shown: RunMirror | undefined;
  #freshUntilMs = -Infinity;
  #trouble = NO_SERVER;
  /** The trouble that was last logged, until it is over. */
  #logged: string | undefined;

  constructor(address: RedisAddress, feed: Feed, logger: Logger) {
    this.#feed = feed;
    this.#logger = logger;
    this.#url = address.url;
    void keepConnected(
      address,
      this.#abort.signal,
      (send) => this.#read(send),
      (cause) => this.#complain("it cannot read Redis", cause),
    );
  }

  stop(): void {
    this.#abort.abort();
  }

  get outage(): string | undefined {
    if (SYSTEM_TIME.monotonicMs() < this.#freshUntilMs) return undefined;
    return `This relay is out of date: ${this.#trouble}.`;
  }

  async #read(send: Send): Promise<never> {
    for (let silentMs = 0; ; ) {
      // `$` gives only what is added from now on, so a dead server's last frame is never taken for news.
      const askedMs = SYSTEM_TIME.monotonicMs();
      const streams = await send<[key: string, entries: StreamEntry[]][] | null>(
        "XREAD",
        ...["BLOCK", WAIT_MS, "STREAMS", PULSES_KEY, "$"],
      );
      const json = streams?.[0]?.[1].at(-1)?.[1][1];
      silentMs = json === undefined ? silentMs + WAIT_MS : 0;
      if (json !== undefined) await this.#take(send, JSON.parse(json), askedMs + STALE_MS);
      else await this.#follow(send, Infinity);
      if (silentMs >= STALE_MS) this.#complain(NO_SERVER);
    }
  }

  async #take(send: Send, published: PublishedFrame, freshUntilMs: number): Promise<void> {
    const { protocol, edition: upload, seq, frame, readings } = published;
    if (protocol !== PROTOCOL_VERSION) {
      this.#complain(`its server speaks protocol ${protocol}, and it speaks ${PROTOCOL_VERSION}`);
      return;
    }
    if (this.#mirror && this.#mirror.upload !== upload) {
      await this.#follow(send, Infinity);
      if (await this.#mirror.continuesIn(send, upload)) this.#mirror.upload = upload;
      else this.#mirror = undefined;
    }
    this.#mirror ??= await RunMirror.load(send, upload);
    const mirror = this.#mirror;
    if (!mirror) return;
    await this.#follow(send, seq, frame);
    if (mirror.board.seq < seq && (await mirror.hasLostItsPlace(send))) this.#mirror = undefined;
    if (mirror.board.seq !== seq || SYSTEM_TIME.monotonicMs() >= freshUntilMs) return;
    this.#freshUntilMs = freshUntilMs;
    this.#show(mirror, frame);
    if (readings) this.#feed.readings$.next(readings);
  }

  async #follow(send: Send, lastSeq: number, frame?: Frame): Promise<void> {
    const mirror = this.#mirror;
    await mirror?.follow(send, lastSeq, (events) => {
      if (mirror === this.#shown) this.#feed.publish(events, frame ?? this.#feed.frame, mirror.board);
    });
  }

  #show(mirror: RunMirror, frame: Frame): void {
    if (this.#logged !== undefined) this.#logger.error({ redis: this.#url }, "The relay is up to date.");
    this.#logged = undefined;
    this.#trouble = NO_SERVER;
    if (mirror !== this.#shown) {
      const { header, store, board } = mirror;
      const constellation = createConstellation(header.scene.orbits);
      this.#feed.reset({ ...header, constellation, store, board, frame });
      this.#shown = mirror;
    }
    this.#feed.show(frame);
  }

  /** Viewers are told the trouble. Its cause may name hosts, and is for the log. */
  #complain(trouble: string, cause?: string): void {
    this.#trouble = trouble;
    if (this.#logged === (cause ?? trouble)) return;
    this.#logged = cause ?? trouble;
    this.#logger.error({ redis: this.#url, cause }, `The relay is out of date: ${trouble}.`);
  }
}
