import { randomUUID } from "node:crypto";
import type { Anchor, FromAdapter, ToAdapter } from "../../../shared/protocol/adapter.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { AdapterClock } from "./adapter-clock.ts";
import type { DeviceController, Order } from "./controller.ts";

/** One adapter's side of the protocol, over any link: a WebSocket, or a function call in a rehearsal. */
export class AdapterSession {
  readonly id: string;
  readonly controller: DeviceController;
  readonly clock: AdapterClock;
  readonly #instance = randomUUID();
  #link: ((message: FromAdapter) => void) | undefined;
  #welcomed = false;
  #generation = -Infinity;
  #awaitingFirstOrder = true;
  /** Between a jump and its orders the device's state means nothing, so changes are not reported. */
  #reportsSuspended = true;

  /** `watch` sees every message of the controller, also while there is no server to send it to. */
  constructor(id: string, controller: DeviceController, watch?: (message: FromAdapter) => void) {
    this.id = id;
    this.controller = controller;
    this.clock = new AdapterClock(controller.device.traits.simulated);
    controller.start(this.clock, (message) => {
      watch?.(message);
      if (this.#welcomed && !this.#reportsSuspended) this.#link?.(message);
    });
  }

  opened(link: (message: FromAdapter) => void): void {
    const { kind, device, holds } = this.controller;
    this.#link = link;
    link({
      type: "hello",
      protocol: PROTOCOL_VERSION,
      kind,
      id: this.id,
      instance: this.#instance,
      sentMs: performance.now(),
      held: holds?.held,
      actsOutFaults: device.traits.simulated && device.simulate !== undefined,
      takesSetup: true,
      ...device.traits,
    });
  }

  receive(message: ToAdapter): void {
    switch (message.type) {
      case "welcome":
        this.#welcome(message);
        break;
      case "setup":
        this.clock.catchUp();
        this.controller.device.configure?.(message.setup);
        this.controller.review();
        break;
      case "pong":
        this.clock.offset.add({ ...message, receivedMs: performance.now() });
        this.#review();
        break;
      case "clock":
        this.#setAnchor(message.anchor, this.clock.stepped);
        break;
      case "schedule":
      case "tracks":
        this.#obey(message);
        break;
      case "faults":
        this.clock.catchUp();
        this.controller.device.simulate?.(message.faults);
        this.controller.review();
        this.controller.report(false);
        break;
      case "advance":
        this.#advance(message);
        break;
      case "bye":
        this.clock.catchUp();
        this.#drop();
        break;
      case "error":
        break;
    }
  }

  ping(): void {
    if (!this.#welcomed) return;
    const sentMs = performance.now();
    const { offset } = this.clock;
    this.#link?.({
      type: "ping",
      sentMs,
      roundTripMs: offset.roundTripMs,
      uncertaintyMs: offset.uncertaintyMs(sentMs),
    });
  }

  /** To be called a few times a second by a link that can fail silently, whether it is up or not. */
  beat(): void {
    this.ping();
    this.#review();
    this.#reportsSuspended = false;
    this.controller.report(true);
  }

  closed(): void {
    this.#link = undefined;
    this.#welcomed = false;
    // A clock that stands still would never bring a window to its end.
    if (this.clock.rate === 0) this.#drop();
    else this.controller.lost?.();
  }

  async close(): Promise<void> {
    try {
      this.clock.catchUp();
      this.#drop();
    } finally {
      // A driver that cannot even be told to go off must still be closed.
      this.clock.stop();
      await this.controller.device.close().finally(() => this.controller.report(true));
    }
  }

  #welcome(welcome: Extract<ToAdapter, { type: "welcome" }>): void {
    this.clock.offset.add({ ...welcome, receivedMs: performance.now() });
    this.#generation = -Infinity;
    this.#setAnchor(welcome.anchor, welcome.stepped);
    this.controller.device.configure?.(welcome.setup);
    this.#welcomed = true;
  }

  #setAnchor(anchor: Anchor, stepped: boolean): void {
    const before = this.clock.anchor;
    if (anchor.era !== before.era) {
      this.#reportsSuspended = true;
      this.#awaitingFirstOrder = true;
      this.controller.drop();
    }
    this.clock.setAnchor(anchor, stepped);
    if (anchor.id === before.id) return;
    this.controller.retime();
    this.controller.report(true);
  }

  #obey(order: Order): void {
    if (!this.#welcomed || order.generation <= this.#generation) return;
    this.#generation = order.generation;
    if (this.#awaitingFirstOrder) this.clock.startModelAt(order.issuedMs);
    else this.clock.catchUp();
    this.#reportsSuspended = false;
    this.controller.obey(order, this.#awaitingFirstOrder);
    this.#awaitingFirstOrder = false;
    this.controller.report(true);
    this.clock.catchUp();
  }

  #advance({ id, timeMs, report }: Extract<ToAdapter, { type: "advance" }>): void {
    const link = this.#link;
    const answer = (): void => {
      this.controller.report(report === true);
      const { stepped, nextMs } = this.clock;
      link?.(stepped && nextMs < Infinity ? { type: "reached", id, nextMs } : { type: "reached", id });
    };
    const answerWhenSettled = (): void => {
      const settled = this.controller.device.settled?.();
      if (settled) void settled.then(answer, answer);
      else answer();
    };
    if (this.clock.stepped) {
      this.clock.runUntil(timeMs);
      answerWhenSettled();
    } else {
      // Set from within the instant, so that it comes after every switch that is due at the same time.
      this.clock.at(timeMs, () => this.clock.at(timeMs, answerWhenSettled));
      this.clock.catchUp();
    }
  }

  #review(): void {
    this.clock.catchUp();
    this.controller.review();
  }

  #drop(): void {
    this.controller.drop();
    this.controller.report(false);
  }
}
