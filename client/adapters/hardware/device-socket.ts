import { connect, type Socket } from "node:net";

export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface DeviceAddress extends Address {
  /** How long the device may take to accept a connection, or to answer. */
  readonly timeoutMs: number;
  /** Asked before each command. If it gives a cause, the connection is given up and the command is not sent. */
  readonly veto?: (() => string | undefined) | undefined;
}

/** The longest is Hamlib's list of a radio's capabilities. */
const LONGEST_REPLY = 256 * 1024;
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing listens there",
  ECONNRESET: "it closed the connection",
  EPIPE: "it closed the connection",
  ENOTFOUND: "there is no such host",
};

/**
 * A TCP connection to a device that answers in lines, one question at a time. After a time-out or a line that
 * nobody asked for, an answer could belong to another question, so the connection is given up.
 */
export class DeviceSocket {
  readonly timeoutMs: number;
  readonly #socket: Socket;
  readonly #veto: DeviceAddress["veto"];
  #received = "";
  #failure: Error | undefined;
  #asking = false;
  #onActivity: () => void = () => {};

  constructor({ host, port, timeoutMs, veto }: DeviceAddress) {
    this.timeoutMs = timeoutMs;
    this.#veto = veto;
    this.#socket = connect({ host, port, noDelay: true }).setEncoding("latin1");
    this.#socket.on("connect", () => this.#onActivity());
    this.#socket.on("data", (text: string) => this.#receive(text));
    this.#socket.on("error", ({ code = "", message }: NodeJS.ErrnoException) =>
      this.#fail(CAUSES[code] ?? message),
    );
    this.#socket.on("close", () => this.#fail("it closed the connection"));
  }

  get alive(): boolean {
    return this.#failure === undefined;
  }

  async opened(): Promise<void> {
    await this.#until("it accepted no connection", () => (this.#socket.connecting ? undefined : true));
  }

  /** Sends a command that has no answer. */
  tell(command: string): void {
    const cause = this.#veto?.();
    if (cause !== undefined) this.#fail(cause);
    if (this.#failure) throw this.#failure;
    this.#socket.write(`${command}\n`);
  }

  /** Sends a command, and gives the lines of its answer, up to the one that `last` matches. */
  async ask(
    command: string,
    last: RegExp | ((line: string, index: number) => boolean) = /./,
  ): Promise<string[]> {
    const isLast = last instanceof RegExp ? (line: string) => last.test(line) : last;
    this.tell(command);
    this.#asking = true;
    return this.#until(`it did not answer ${JSON.stringify(command)}`, () => {
      const parts = this.#received.split("\n").map((text) => text.trim());
      const unfinished = parts.pop() ?? "";
      const lines = parts.filter(Boolean);
      const end = lines.findIndex(isLast);
      if (end < 0) return undefined;
      this.#asking = false;
      this.#received = "";
      this.#receive([...lines.slice(end + 1), unfinished].join("\n"));
      return lines.slice(0, end + 1);
    });
  }

  close(): void {
    this.#fail("the connection is closed");
  }

  #receive(text: string): void {
    if (this.#asking) this.#received += text;
    else if (text.trim()) this.#fail(`it sent ${JSON.stringify(text.trim().slice(0, 60))} unasked`);
    if (this.#received.length > LONGEST_REPLY) this.#fail("its answer has no end");
    if (this.#asking) this.#onActivity();
  }

  #until<Result>(timeoutCause: string, result: () => Result | undefined): Promise<Result> {
    return new Promise((resolve, reject) => {
      let pending = true;
      // If this process was the one that stalled, the answer is waiting to be read in this turn of the loop.
      const expire = (): void =>
        void setImmediate(() => pending && this.#fail(`${timeoutCause} in ${this.timeoutMs} ms`));
      const timer = setTimeout(expire, this.timeoutMs);
      this.#onActivity = () => {
        if (!pending) return;
        const value = this.#failure ? undefined : result();
        if (value === undefined && !this.#failure) return;
        pending = false;
        clearTimeout(timer);
        if (this.#failure) reject(this.#failure);
        else resolve(value as Result);
      };
      this.#onActivity();
    });
  }

  #fail(cause: string): void {
    if (this.#failure) return;
    this.#failure = new Error(cause);
    this.#socket.destroy();
    this.#onActivity();
  }
}
