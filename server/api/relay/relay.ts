import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { RedisAddress } from "../../input/redis-address.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import type { Api } from "../requests/error-response.ts";
import { viewerRequests } from "../requests/viewer-requests.ts";
import { Mirror } from "./mirror.ts";
import { PULSES_KEY, type Pulse, type StreamEntry } from "./redis-keys.ts";
import { keepConnected, type Send } from "./redis-link.ts";

/** What is older than this is not served. It is the silence after which a dashboard marks itself stale. */
const STALE_MS = 1500;
const WAIT_MS = 500;
const NO_SERVER = "no server is publishing to its Redis";

/** Fills a feed from Redis. While it has no fresh frame it sends none, and its desk answers nothing. */
export class Relay {
  readonly #api: Api;
  readonly #url: string;
  readonly #abort = new AbortController();
  #mirror: Mirror | undefined;
  /** The mirror that the feed has. */
  #shown: Mirror | undefined;
  #freshUntilMs = -Infinity;
  #trouble = NO_SERVER;
  /** The trouble that was last logged, until it is over. */
  #logged: string | undefined;

  constructor(address: RedisAddress, api: Api) {
    const { desk, feed } = api;
    this.#api = api;
    this.#url = address.url;
    desk.handlers = viewerRequests(feed);
    desk.limitation = "this is a relay, which only shows the run";
    desk.outage = () => (this.#isFresh ? undefined : `This relay is out of date: ${this.#trouble}.`);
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

  get #isFresh(): boolean {
    return SYSTEM_TIME.monotonicMs() < this.#freshUntilMs;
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

  async #take(send: Send, pulse: Pulse, freshUntilMs: number): Promise<void> {
    const { protocol, edition, seq, frame, readings } = pulse;
    if (protocol !== PROTOCOL_VERSION) {
      this.#complain(`its server speaks protocol ${protocol}, and it speaks ${PROTOCOL_VERSION}`);
      return;
    }
    if (this.#mirror && this.#mirror.edition !== edition) {
      await this.#follow(send, Infinity);
      if (await this.#mirror.goesOnIn(send, edition)) this.#mirror.edition = edition;
      else this.#mirror = undefined;
    }
    this.#mirror ??= await Mirror.load(send, edition);
    const mirror = this.#mirror;
    if (!mirror) return;
    await this.#follow(send, seq, frame);
    if (mirror.board.seq < seq && (await mirror.hasLostItsPlace(send))) this.#mirror = undefined;
    if (mirror.board.seq !== seq || SYSTEM_TIME.monotonicMs() >= freshUntilMs) return;
    this.#freshUntilMs = freshUntilMs;
    this.#show(mirror, frame);
    if (readings) this.#api.feed.readings$.next(readings);
  }

  async #follow(send: Send, lastSeq: number, frame?: Frame): Promise<void> {
    const { feed } = this.#api;
    const mirror = this.#mirror;
    await mirror?.follow(send, lastSeq, (events) => {
      if (mirror === this.#shown) feed.publish(events, frame ?? feed.frame, mirror.board);
    });
  }

  #show(mirror: Mirror, frame: Frame): void {
    const { feed, logger } = this.#api;
    if (this.#logged !== undefined) logger.error({ redis: this.#url }, "The relay is up to date.");
    this.#logged = undefined;
    this.#trouble = NO_SERVER;
    if (mirror !== this.#shown) {
      const { heading, store, board } = mirror;
      feed.reset({
        ...heading,
        constellation: createConstellation(heading.scene.orbits),
        store,
        board,
        frame,
      });
      this.#shown = mirror;
    }
    feed.show(frame);
  }

  /** Viewers are told the trouble. Its cause may name hosts, and is for the log. */
  #complain(trouble: string, cause?: string): void {
    this.#trouble = trouble;
    if (this.#logged === (cause ?? trouble)) return;
    this.#logged = cause ?? trouble;
    this.#api.logger.error({ redis: this.#url, cause }, `The relay is out of date: ${trouble}.`);
  }
}
