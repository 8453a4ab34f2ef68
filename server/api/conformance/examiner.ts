import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { MAX_MESSAGE_BYTES } from "../access/limits.ts";
import { type AdapterProcess, startAdapter } from "./adapter-process.ts";
import { resetPayload } from "./payload-moves.ts";
import { PAYLOAD_RULES } from "./payload-rules.ts";
import type { Rule } from "./rule.ts";
import { SCHEMA_RULE, SESSION_RULES } from "./session-rules.ts";
import { Breach, Stage } from "./stage.ts";
import { direct, STATION_RULES } from "./station-rules.ts";

export interface Verdict {
  readonly rule: string;
  readonly demand: string;
  readonly passed: boolean;
  /** What was seen. */
  readonly detail: string | null;
}

const SERVICE_UNAVAILABLE = 503;
const CLOSE_TIMEOUT_MS = 1000;

/** Plays the server to one adapter, and tries it on each rule of the protocol. */
export class Examiner {
  readonly #stage: Stage;
  readonly #server: WebSocketServer;
  #adapter: AdapterProcess | undefined;
  /** The adapter failed to connect again once, so later rules do not wait for it. */
  #gone = false;

  constructor(
    scene: Scene,
    { host, port, toleranceMs }: { host: string; port: number; toleranceMs: number },
  ) {
    const stage = new Stage(scene, toleranceMs);
    this.#stage = stage;
    this.#server = new WebSocketServer({
      host,
      port,
      path: "/v1/adapter",
      maxPayload: MAX_MESSAGE_BYTES,
      verifyClient: (_, answer) => answer(stage.reachable, SERVICE_UNAVAILABLE),
    });
    this.#server.on("connection", (socket) => stage.accept(socket));
  }

  /** The address to give to the adapter. */
  async listening(): Promise<string> {
    await once(this.#server, "listening").catch((error) => {
      throw new InputError(`Cannot listen (${messageOf(error)}). Choose another --host or --port.`);
    });
    const { address, family, port } = this.#server.address() as AddressInfo;
    return `http://${family === "IPv6" ? `[${address}]` : address}:${port}`;
  }

  /** Waits for the adapter, and gives each rule's result in turn. `command` starts it, unless that is empty. */
  async *results(command: readonly string[], url: string, waitS: number): AsyncGenerator<Verdict> {
    const stage = this.#stage;
    if (command.length > 0) this.#adapter = startAdapter(command, url);
    const greeted = stage.until(() => stage.hello ?? stage.invalid[0], "nothing came", waitS * SECOND_MS);
    const ended = this.#adapter?.ended ?? new Promise<never>(() => {});
    const outcome = await Promise.race([greeted.then(Boolean, () => false), ended]);
    if (outcome === false) throw new InputError(`No adapter connected within ${waitS} s.`);
    if (outcome !== true) {
      throw new InputError(
        `${outcome} before it connected. Write {url} where it takes the server's address.`,
      );
    }
    if (!stage.hello) {
      const detail = stage.invalid[0] ?? null;
      return yield { rule: "hello", demand: "opens with a valid hello", passed: false, detail };
    }
    const own = stage.hello.kind === "payload" ? PAYLOAD_RULES : STATION_RULES;
    for (const rule of [...SESSION_RULES, ...own]) yield await this.#try(rule, true);
    yield await this.#try(SCHEMA_RULE, false);
  }

  /** Leaves the adapter with no orders, waits for it to hang up, and stops it if it was started here. */
  async close(): Promise<void> {
    this.#stage.end();
    const { clients } = this.#server;
    const closed = [...clients].map((socket) =>
      once(socket, "close", { signal: AbortSignal.timeout(CLOSE_TIMEOUT_MS) }),
    );
    for (const socket of clients) socket.close();
    this.#server.close();
    await Promise.allSettled(closed);
    for (const socket of clients) socket.terminate();
    await this.#adapter?.stop();
  }

  async #try({ name, demand, check }: Rule, afresh: boolean): Promise<Verdict> {
    try {
      if (afresh) await this.#reset();
      return { rule: name, demand, passed: true, detail: (await check(this.#stage)) ?? null };
    } catch (error) {
      if (!(error instanceof Breach)) throw error;
      return { rule: name, demand, passed: false, detail: error.message };
    }
  }

  /** Each rule starts from the same state, so that one fault does not fail them all. */
  async #reset(): Promise<void> {
    const stage = this.#stage;
    try {
      if (this.#gone && !stage.connected) throw new Breach("it is not connected");
      if (stage.stepped || stage.silent) stage.cut();
      stage.stepped = false;
      stage.jump();
      this.#gone = true;
      await stage.reconnected();
      this.#gone = false;
      // Above any generation of an earlier connection, in case the adapter remembers those.
      stage.generation = Math.max(stage.generation, stage.anchor.id * 1000);
      await (stage.hello?.kind === "payload" ? resetPayload(stage) : direct(stage, []));
    } catch (error) {
      throw error instanceof Breach ? new Breach(`not tried, since ${error.message}`) : error;
    }
  }
}
