import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { MAX_MESSAGE_BYTES } from "../access/limits.ts";
import { type AdapterProcess, startAdapter } from "./adapter-process.ts";
import { MockServer, Violation } from "./mock-server.ts";
import { PAYLOAD_RULES } from "./payload-rules.ts";
import { resetPayload } from "./payload-steps.ts";
import type { ConformanceRule } from "./rule.ts";
import { SCHEMA_RULE, SESSION_RULES } from "./session-rules.ts";
import { assignLoops, STATION_RULES } from "./station-rules.ts";

export interface RuleResult {
  readonly rule: string;
  readonly demand: string;
  readonly passed: boolean;
  /** What was seen. */
  readonly detail: string | null;
}

const SERVICE_UNAVAILABLE = 503;
const CLOSE_TIMEOUT_MS = 1000;

/** Tests one adapter against each rule of the protocol. */
export class ConformanceTester {
  readonly #mock: MockServer;
  readonly #sockets: WebSocketServer;
  #adapter: AdapterProcess | undefined;
  /** The adapter failed to connect again once, so later rules do not wait for it. */
  #gone = false;

  constructor(
    scene: Scene,
    { host, port, toleranceMs }: { host: string; port: number; toleranceMs: number },
  ) {
    const mock = new MockServer(scene, toleranceMs);
    this.#mock = mock;
    this.#sockets = new WebSocketServer({
      host,
      port,
      path: "/v1/adapter",
      maxPayload: MAX_MESSAGE_BYTES,
      verifyClient: (_, answer) => answer(mock.reachable, SERVICE_UNAVAILABLE),
    });
    this.#sockets.on("connection", (socket) => mock.accept(socket));
  }

  /** The address to give to the adapter. */
  async listening(): Promise<string> {
    await once(this.#sockets, "listening").catch((error) => {
      throw new InputError(`Cannot listen (${messageOf(error)}). Choose another --host or --port.`);
    });
    const { address, family, port } = this.#sockets.address() as AddressInfo;
    return `http://${family === "IPv6" ? `[${address}]` : address}:${port}`;
  }

  /** Waits for the adapter, and gives each rule's result in turn. `command` starts it, unless that is empty. */
  async *results(command: readonly string[], url: string, waitS: number): AsyncGenerator<RuleResult> {
    const mock = this.#mock;
    if (command.length > 0) this.#adapter = startAdapter(command, url);
    const greeted = mock.until(() => mock.hello ?? mock.invalid[0], "nothing came", waitS * SECOND_MS);
    const ended = this.#adapter?.ended ?? new Promise<never>(() => {});
    const outcome = await Promise.race([greeted.then(Boolean, () => false), ended]);
    if (outcome === false) throw new InputError(`No adapter connected within ${waitS} s.`);
    if (outcome !== true) {
      throw new InputError(
        `${outcome} before it connected. Write {url} where it takes the server's address.`,
      );
    }
    if (!mock.hello) {
      const detail = mock.invalid[0] ?? null;
      return yield { rule: "hello", demand: "opens with a valid hello", passed: false, detail };
    }
    const own = mock.hello.kind === "payload" ? PAYLOAD_RULES : STATION_RULES;
    for (const rule of [...SESSION_RULES, ...own]) yield await this.#try(rule, true);
    yield await this.#try(SCHEMA_RULE, false);
  }

  /** Leaves the adapter with no orders, waits for it to hang up, and stops it if it was started here. */
  async close(): Promise<void> {
    this.#mock.end();
    const { clients } = this.#sockets;
    const closed = [...clients].map((socket) =>
      once(socket, "close", { signal: AbortSignal.timeout(CLOSE_TIMEOUT_MS) }),
    );
    for (const socket of clients) socket.close();
    this.#sockets.close();
    await Promise.allSettled(closed);
    for (const socket of clients) socket.terminate();
    await this.#adapter?.stop();
  }

  async #try({ name, demand, check }: ConformanceRule, afresh: boolean): Promise<RuleResult> {
    try {
      if (afresh) await this.#reset();
      return { rule: name, demand, passed: true, detail: (await check(this.#mock)) ?? null };
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
      return { rule: name, demand, passed: false, detail: error.message };
    }
  }

  /** Each rule starts from the same state, so that one fault does not fail them all. */
  async #reset(): Promise<void> {
    const mock = this.#mock;
    try {
      if (this.#gone && !mock.connected) throw new Violation("it is not connected");
      if (mock.stepped || mock.silent) mock.cut();
      mock.stepped = false;
      mock.jump();
      this.#gone = true;
      await mock.reconnected();
      this.#gone = false;
      // Above any generation of an earlier connection, in case the adapter remembers those.
      mock.generation = Math.max(mock.generation, mock.anchor.id * 1000);
      await (mock.hello?.kind === "payload" ? resetPayload(mock) : assignLoops(mock, []));
    } catch (error) {
      throw error instanceof Violation ? new Violation(`not tried, since ${error.message}`) : error;
    }
  }
}
