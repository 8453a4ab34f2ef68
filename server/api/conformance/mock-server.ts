import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { WebSocket } from "ws";
import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import {
  type Anchor,
  type FromAdapter,
  fromAdapterSchema,
  type Hello,
  type Setup,
  type ToAdapter,
  timeUnder,
} from "../../../shared/protocol/adapter.ts";
import { orbitsForClients } from "../../../shared/protocol/orbits-for-clients.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";

/** The adapter has broken the rule that is being tested. */
export class Violation extends Error {}

/** A message with the simulation time of its arrival, by the server's clock rather than the adapter's. */
export type Received<Type extends FromAdapter["type"] = FromAdapter["type"]> = Extract<
  FromAdapter,
  { type: Type }
> & {
  readonly arrivedMs: number;
};

/** Far from any clock of the adapter's machine, so that an adapter that does not estimate the offset fails. */
const CLOCK_ORIGIN_MS = 7_654_321;
/** How long to wait for a message: the second that the protocol allows between reports, and one more. */
const PATIENCE_MS = 2 * SECOND_MS;
const RECONNECT_MS = 10 * SECOND_MS;
const MOST_MESSAGES = 100_000;

/** The server's side of the adapter protocol, which the rules script. */
export class MockServer {
  readonly scene: Scene;
  readonly toleranceMs: number;
  readonly received: Received[] = [];
  /** What was wrong with the messages that did not follow the schema. */
  readonly invalid: string[] = [];
  hello: Hello | undefined;
  anchor: Anchor;
  /** The last generation sent on this connection. */
  generation = 0;
  /** These apply from the next connection on. */
  stepped = false;
  reachable = true;
  /** The connection stays open, and nothing is answered on it. */
  silent = false;
  readonly #news = new EventEmitter();
  #socket: WebSocket | undefined;
  #ended = false;

  constructor(scene: Scene, toleranceMs: number) {
    this.scene = scene;
    this.toleranceMs = toleranceMs;
    this.anchor = { id: 1, era: randomUUID(), timeMs: scene.epochMs, serverMs: this.#serverMs, rate: 1 };
  }

  /** The rules' unit of time: twice the tolerance, so that a permitted error cannot be mistaken for it. */
  get beatMs(): number {
    return 2 * this.toleranceMs;
  }

  /** The position in `received` of the next message. */
  get mark(): number {
    return this.received.length;
  }

  get connected(): boolean {
    return this.#socket !== undefined;
  }

  now(): number {
    return timeUnder(this.anchor, this.#serverMs);
  }

  accept(socket: WebSocket): void {
    socket.on("error", () => {});
    socket.on("message", (data) => this.#receive(socket, String(data)));
    socket.on("close", () => {
      if (this.#socket === socket) this.#socket = undefined;
      this.#news.emit("news");
    });
  }

  send(message: ToAdapter): void {
    this.sendRaw(message);
  }

  /** For messages outside the schema, such as a later version of the server might send. */
  sendRaw(message: object): void {
    this.#socket?.send(JSON.stringify(message));
  }

  setRate(rate: number): void {
    const serverMs = this.#serverMs;
    this.#setAnchor({ timeMs: timeUnder(this.anchor, serverMs), serverMs, rate });
  }

  /** Starts a new era, by default a little later. */
  jump(rate = 1, timeMs = Math.round(this.now()) + MINUTE_MS): void {
    this.#setAnchor({ era: randomUUID(), timeMs, serverMs: this.#serverMs, rate });
  }

  cut(): void {
    this.#socket?.terminate();
    this.#socket = undefined;
  }

  /** Sends the adapter away. Every wait fails from now on, so a running rule cannot switch a transmitter on. */
  end(): void {
    this.send({ type: "bye", reason: "the check is over.", retry: true });
    this.#ended = true;
    this.#socket = undefined;
    this.#news.emit("news");
  }

  async reconnected(): Promise<void> {
    this.reachable = true;
    await this.until(() => this.connected, "it did not connect again", RECONNECT_MS);
  }

  /** Waits until simulation time has come to `timeMs`. */
  async sleepUntil(timeMs: number): Promise<void> {
    await sleep(Math.max(0, (timeMs - this.now()) / this.anchor.rate));
  }

  /** Gives the first truthy result of `look`, or throws a Violation with `complaint`. */
  async until<Found>(look: () => Found | undefined | false, complaint: string, extraMs = 0): Promise<Found> {
    const deadlineMs = performance.now() + PATIENCE_MS + this.beatMs + extraMs;
    for (;;) {
      const found = look();
      if (found) return found;
      const leftMs = Math.ceil(deadlineMs - performance.now());
      if (leftMs <= 0 || this.#ended) throw new Violation(complaint);
      const timer = setTimeout(() => this.#news.emit("news"), leftMs);
      await once(this.#news, "news");
      clearTimeout(timer);
    }
  }

  all<Type extends FromAdapter["type"]>(type: Type, from: number): Received<Type>[] {
    return this.received.slice(from).filter((message): message is Received<Type> => message.type === type);
  }

  /** The first message of a type, from position `from` on, that passes the test. */
  first<Type extends FromAdapter["type"]>(
    type: Type,
    from: number,
    complaint: string,
    test: (message: Received<Type>) => boolean = () => true,
  ): Promise<Received<Type>> {
    return this.until(() => this.all(type, from).find(test), complaint);
  }

  get #serverMs(): number {
    return performance.now() + CLOCK_ORIGIN_MS;
  }

  #setAnchor(changes: Partial<Anchor>): void {
    this.anchor = { ...this.anchor, id: this.anchor.id + 1, ...changes };
    this.send({ type: "clock", anchor: this.anchor });
  }

  #receive(socket: WebSocket, text: string): void {
    if (this.received.length + this.invalid.length >= MOST_MESSAGES) {
      this.invalid[0] ??= `it sent more than ${MOST_MESSAGES} messages`;
      return;
    }
    try {
      const message = parseOrExplain(fromAdapterSchema, JSON.parse(text), `in ${text.slice(0, 60)}`);
      if (message.type === "hello") this.#welcome(socket, message);
      if (socket !== this.#socket) return;
      if (message.type === "ping" && !this.silent)
        this.send({ type: "pong", sentMs: message.sentMs, serverMs: this.#serverMs });
      this.received.push({ ...message, arrivedMs: this.now() });
    } catch (error) {
      this.invalid.push(messageOf(error));
    } finally {
      this.#news.emit("news");
    }
  }

  #welcome(socket: WebSocket, hello: Hello): void {
    if (this.hello && (hello.id !== this.hello.id || hello.kind !== this.hello.kind)) {
      const reason = `this check is busy with ${this.hello.kind} ${this.hello.id}.`;
      socket.send(JSON.stringify({ type: "bye", reason, retry: false } satisfies ToAdapter));
      socket.close();
      return;
    }
    if (socket !== this.#socket) this.cut();
    this.#socket = socket;
    this.silent = false;
    this.hello = hello;
    this.generation = 0;
    const { stepped, anchor } = this;
    const clocks = { sentMs: hello.sentMs, serverMs: this.#serverMs };
    this.send({
      type: "welcome",
      protocol: PROTOCOL_VERSION,
      ...clocks,
      stepped,
      anchor,
      setup: this.#setup(hello),
    });
  }

  #setup({ kind, id }: Hello): Setup {
    const { scene } = this;
    const { stations, minElevationDeg, carriers } = scene;
    const orbits = orbitsForClients(
      { scene, constellation: createConstellation(scene.orbits) },
      scene.epochMs,
    );
    const station = stations.find(({ name }) => name === id) ?? (stations[0] && { ...stations[0], name: id });
    const common = { orbits, stations, minElevationDeg, carriers, switchOnDelayMs: 0 };
    return kind === "payload" ? common : { ...common, station };
  }
}
