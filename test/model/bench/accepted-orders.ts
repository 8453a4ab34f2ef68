import {
  type Anchor,
  type FromAdapter,
  type ToAdapter,
  timeUnder,
} from "../../../shared/protocol/adapter.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";

interface Span {
  readonly startMs: number;
  readonly endMs: number;
}

/** When a device may radiate, and what time it is for it, by the protocol and the messages that really reached it. */
export class AcceptedOrders {
  spans: readonly Span[] = [];
  stepped = false;
  scene: Scene | undefined;
  anchor: Anchor | undefined;
  /** The wall time at which its orders or its clock last changed. */
  changedMs = 0;
  onWelcome = (): Scene | undefined => undefined;
  #steppedToMs = 0;
  #generation = -Infinity;
  #offered: { generation: number; spans: readonly Span[] } | undefined;
  #isStation = false;

  get rate() {
    return this.stepped ? 0 : (this.anchor?.rate ?? 0);
  }

  get timeMs() {
    return this.stepped || !this.anchor ? this.#steppedToMs : timeUnder(this.anchor, performance.now());
  }

  received(message: ToAdapter) {
    switch (message.type) {
      case "welcome":
        this.stepped = message.stepped;
        this.#generation = -Infinity;
        this.scene = this.onWelcome();
        this.#setAnchor(message.anchor);
        break;
      case "clock":
        this.#setAnchor(message.anchor);
        break;
      case "advance":
        if (!this.stepped || message.timeMs <= this.#steppedToMs) break;
        this.#steppedToMs = message.timeMs;
        this.changedMs = performance.now();
        break;
      case "schedule":
        this.#offered = { generation: message.generation, spans: message.muted ? [] : message.windows };
        break;
      case "tracks":
        this.#isStation = true;
        if (message.generation <= this.#generation) break;
        this.#generation = message.generation;
        this.#take(message.muted ? [] : message.tracks.flatMap(({ lit, passes }) => (lit ? passes : [])));
        break;
      case "bye":
        this.#take([]);
        break;
    }
  }

  sent(message: FromAdapter) {
    if (message.type === "refused") this.#take([]);
    if (message.type === "accepted" && message.generation === this.#offered?.generation)
      this.#take(this.#offered.spans);
  }

  /** Only a payload whose clock runs may go on without a server. */
  closed() {
    if (this.#isStation || this.rate === 0) this.#take([]);
  }

  #setAnchor(anchor: Anchor) {
    if (anchor.era !== this.anchor?.era) this.spans = [];
    this.anchor = anchor;
    this.#steppedToMs = anchor.timeMs;
    this.changedMs = performance.now();
  }

  #take(spans: readonly Span[]) {
    this.spans = spans;
    this.changedMs = performance.now();
  }
}
