import { WebSocket } from "ws";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { type FromAdapter, type ToAdapter, toAdapterSchema } from "../../../shared/protocol/adapter.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { AdapterSession } from "./adapter-session.ts";
import type { DeviceController } from "./controller.ts";
import type { FreezeDetector } from "./freeze-detector.ts";
import { certificateAdvice, socketUrl } from "./server-address.ts";
import { stateLogger } from "./state-logger.ts";

export interface ConnectOptions {
  /** The address that `serve` prints, such as `http://127.0.0.1:8080`. */
  readonly server: string;
  /** The satellite's id or the station's name. */
  readonly id: string;
  readonly token?: string | undefined;
  /** Gets a line whenever the connection or the device changes. */
  readonly log?: (line: string) => void;
  /** False for the built-in adapters, which share the server's process and so cannot fall silent alone. */
  readonly heartbeat?: boolean;
  /** For an adapter whose guard switches the device off during a freeze. */
  readonly freezes?: FreezeDetector;
}

export interface RunningAdapter {
  /** Settles once the device is off or still: after `stop`, or with an error if the server or the device refuses for good. */
  readonly done: Promise<void>;
  stop(): Promise<void>;
}

const BEAT_MS = 500;
const SILENT_BEATS = 6;
/** Quick pings after the welcome, so that the clock is good before the first switch. */
const OPENING_PINGS = 8;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;
const HANDSHAKE_TIMEOUT_MS = 10_000;
const KNOWN_TYPES = new Set<unknown>(toAdapterSchema.options.map((option) => option.shape.type.value));
const LONGEST_SENTENCE = 500;

/** The server ignores a report that breaks the schema, and would then not hear of the very fault in it. */
function withinLimits(message: FromAdapter): FromAdapter {
  if (message.type === "refused") return { ...message, reason: message.reason.slice(0, LONGEST_SENTENCE) };
  if (message.type !== "telemetry" && message.type !== "pointing") return message;
  const values = Object.entries(message.values).filter(([, value]) => Number.isFinite(value));
  return {
    ...message,
    fault: message.fault?.slice(0, LONGEST_SENTENCE) ?? null,
    values: Object.fromEntries(values),
  };
}

/** Keeps a session connected over a WebSocket. */
class ServerConnection implements RunningAdapter {
  readonly done: Promise<void>;
  readonly #options: ConnectOptions;
  readonly #url: URL;
  readonly #session: AdapterSession;
  readonly #beatTimer: NodeJS.Timeout | undefined;
  #finish: (refusal?: Error) => void = () => {};
  #socket: WebSocket | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  #retryMs = FIRST_RETRY_MS;
  #silentBeats = 0;
  #openingPings = 0;
  #everWelcomed = false;
  /** At the start and after a freeze, what the device's status says is not yet a fresh reading. */
  #unread = true;
  #stopping = false;
  #lastLine = "";

  constructor(controller: DeviceController, options: ConnectOptions) {
    this.#options = options;
    this.#url = socketUrl(options.server, "/v1/adapter");
    this.#session = new AdapterSession(options.id, controller, options.log && stateLogger(options.log));
    this.done = new Promise<Error | undefined>((resolve) => {
      this.#finish = (refusal) => {
        this.#stopping = true;
        resolve(refusal);
      };
    }).then((refusal) => this.#shutDown(refusal));
    this.#session.clock.catchErrors = (work) => this.#catchErrors(work);
    if (options.heartbeat !== false) this.#beatTimer = setInterval(() => this.#beat(), BEAT_MS);
    void controller.device.refusal?.then((error) => this.#finish(error));
    if (options.freezes) options.freezes.onWake = (frozenMs) => this.#catchErrors(() => this.#woke(frozenMs));
    this.#connectOnceRead();
  }

  stop(): Promise<void> {
    this.#finish();
    return this.done;
  }

  /** Hardware is read before its device is claimed, so that the server never shows it as unknown. */
  #connectOnceRead(): void {
    const connect = (): void => void (this.#stopping || this.#connect());
    const settled = this.#unread ? this.#session.controller.device.settled?.() : undefined;
    this.#unread = false;
    if (settled) void settled.then(connect, connect);
    else connect();
  }

  #connect(): void {
    const { token } = this.#options;
    const socket = new WebSocket(this.#url, {
      headers: token ? { authorization: `Bearer ${token}` } : {},
      handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
      perMessageDeflate: false,
    });
    this.#socket = socket;
    let cause: string | undefined;
    socket.on("open", () => {
      this.#silentBeats = 0;
      this.#session.opened((message) => {
        if (!this.#justWoke()) socket.send(JSON.stringify(withinLimits(message)));
      });
    });
    socket.on("message", (data) => this.#receive(String(data)));
    socket.on("unexpected-response", (_request, { statusCode }) => {
      if (statusCode === 401 || statusCode === 403) {
        this.#finish(
          new InputError(`${this.#url.origin} refused access (HTTP ${statusCode}). Check the token.`),
        );
      }
      cause = `it answered HTTP ${statusCode}${statusCode === 409 ? ", as a replay or a relay does" : ""}`;
      socket.terminate();
    });
    socket.on("error", (error) => {
      cause ??= error.message;
      const advice = certificateAdvice(error);
      if (advice && !this.#everWelcomed) this.#finish(new InputError(`${this.#url.origin}: ${advice}`));
    });
    socket.on("close", () => this.#lost(cause ?? "the server closed the connection"));
  }

  #justWoke(): boolean {
    return this.#options.freezes?.justWoke() === true;
  }

  /** Orders may have been withdrawn during a freeze, and readings are out of date, so the session starts afresh. */
  #woke(frozenMs: number): void {
    const { controller } = this.#session;
    const freeze = `was frozen for ${(frozenMs / SECOND_MS).toFixed(1)} s`;
    this.#log(`This adapter ${freeze}, so it drops its orders and connects again.`);
    this.#unread = true;
    this.#socket?.removeAllListeners("message").terminate();
    const status = controller.device.status();
    if ("transmitting" in status && status.transmitting)
      controller.holds?.observe({ ...status, tripped: true, fault: `its adapter ${freeze} while it was on` });
    controller.drop();
  }

  #receive(text: string): void {
    if (this.#stopping || this.#justWoke()) return;
    this.#silentBeats = 0;
    let message: ToAdapter;
    try {
      const data: { type?: unknown } = JSON.parse(text);
      // A later server may add types of message.
      if (!KNOWN_TYPES.has(data.type)) return;
      message = toAdapterSchema.parse(data);
    } catch (error) {
      this.#log(`Ignored a message that is not valid: ${messageOf(error)}`);
      return;
    }
    this.#catchErrors(() => {
      this.#session.receive(message);
      this.#note(message);
    });
  }

  /** A driver that throws is in no known state, so it is closed, which puts the device off. */
  #catchErrors(work: () => void): void {
    try {
      this.#justWoke();
      work();
    } catch (error) {
      this.#finish(error instanceof Error ? error : new Error(String(error)));
    }
  }

  #note(message: ToAdapter): void {
    if (message.type === "welcome") {
      this.#everWelcomed = true;
      this.#retryMs = FIRST_RETRY_MS;
      this.#openingPings = this.#beatTimer ? OPENING_PINGS : 0;
      const { kind, device } = this.#session.controller;
      const { maxRate } = device.traits;
      const limit = maxRate && !message.stepped ? `, which holds its rate to at most ${maxRate}` : "";
      this.#log(`Connected to ${this.#options.server} as ${kind} ${this.#options.id}${limit}.`);
    }
    if ((message.type === "welcome" || message.type === "pong") && this.#openingPings-- > 0)
      this.#session.ping();
    if (message.type === "error") this.#log(`The server says: ${message.message}`);
    if (message.type === "bye") {
      if (message.retry && this.#everWelcomed) this.#log(`The server says: ${message.reason}`);
      else this.#finish(new InputError(message.reason));
    }
  }

  #beat(): void {
    this.#catchErrors(() => this.#session.beat());
    // Counted in beats rather than timed, so that a stall of this process is not blamed on the server.
    if (this.#socket?.readyState === WebSocket.OPEN && ++this.#silentBeats > SILENT_BEATS)
      this.#socket.terminate();
  }

  #lost(cause: string): void {
    this.#catchErrors(() => this.#session.closed());
    if (this.#stopping) return;
    this.#log(`No connection to ${this.#options.server}: ${cause}. Trying again.`);
    this.#retryTimer = setTimeout(() => this.#connectOnceRead(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
  }

  async #shutDown(refusal: Error | undefined): Promise<void> {
    clearTimeout(this.#retryTimer);
    clearInterval(this.#beatTimer);
    if (this.#session.controller.holds?.trip !== undefined)
      this.#log(
        "No server has heard of this transmitter's trip, so the next adapter may key it. Mute it first.",
      );
    try {
      await this.#session.close();
    } catch (error) {
      if (refusal) this.#log(refusal.message);
      throw error;
    } finally {
      const socket = this.#socket;
      socket?.close(1001);
      setTimeout(() => socket?.terminate(), BEAT_MS).unref();
      // Until the socket has closed, the server would refuse the next adapter for this device.
      if (socket?.readyState === WebSocket.CLOSING) await new Promise((done) => socket.once("close", done));
    }
    if (refusal) throw refusal;
  }

  #log(line: string): void {
    if (line !== this.#lastLine) this.#options.log?.(line);
    this.#lastLine = line;
  }
}

/** Runs an adapter against a server, and reconnects with back-off until it is stopped or refused for good. */
export function connect(controller: DeviceController, options: ConnectOptions): RunningAdapter {
  return new ServerConnection(controller, options);
}
