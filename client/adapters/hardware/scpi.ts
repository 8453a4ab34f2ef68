import { HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import { type Dialect, frequencySetting, type Setting } from "./dialect.ts";
import type { Line } from "./line.ts";
import { SCPI_DEFAULTS, type ScpiCommands } from "./scpi-commands.ts";

const LEVEL_TOLERANCE_DB = 0.1;
/** An error queue that is not empty after this many reads is being refilled. */
const MOST_ERRORS = 32;
/** An entry of the error queue as SCPI defines it, which no reading can be taken for. */
const ENTRY = /^[-+]?\d+\s*,/;
/** No error, or one of the parser's. A query that was only interrupted by the next gives −410. */
const NOT_UNDERSTOOD = /^(\+?0|-1\d\d)\s*,/;
const DISPENSABLE = ["complete", "read-level"] as const;

/** A signal generator that takes SCPI on a raw TCP socket. */
export class Scpi implements Dialect {
  readonly driver = "scpi";
  readonly settings: readonly Setting[];
  readonly #commands: ScpiCommands;
  readonly #lacking = new Set<(typeof DISPENSABLE)[number]>();

  constructor(commands: ScpiCommands, stepHz: number) {
    this.#commands = commands;
    const frequency: Setting = {
      ...frequencySetting("frequencyHz", stepHz),
      write: (line, hz) =>
        this.#command(
          line,
          commands.frequency
            .replaceAll("{hz}", hz.toFixed(0))
            .replaceAll("{mhz}", (hz / HZ_PER_MHZ).toFixed(6)),
        ),
      read: (line) => this.#number(line, commands["read-frequency"]),
    };
    const level: Setting = {
      name: "levelDbm",
      tolerance: LEVEL_TOLERANCE_DB,
      nearEnough: LEVEL_TOLERANCE_DB,
      write: (line, dbm) => this.#command(line, commands.level.replaceAll("{dbm}", dbm.toFixed(2))),
      read: async (line) =>
        this.#lacking.has("read-level") ? undefined : this.#number(line, commands["read-level"]),
    };
    this.settings = [frequency, level];
  }

  async greet(line: Line): Promise<void> {
    line.tell(this.#commands.off);
    if (this.#commands.clear) line.tell(this.#commands.clear);
    // Errors from before this connection are not this run's.
    await this.#errors(line);
    await this.#findLacking(line);
  }

  writeOutput(line: Line, on: boolean): Promise<void> {
    return this.#command(line, on ? this.#commands.on : this.#commands.off);
  }

  async readOutput(line: Line): Promise<boolean> {
    const query = this.#commands["read-output"];
    const [answer = ""] = await line.ask(query);
    const state = answer.match(/^(?:(\+?1|ON)|\+?0|OFF)$/i);
    if (!state)
      throw new Error(`it answered "${query}" with ${JSON.stringify(answer.slice(0, 60))}, not 0 or 1`);
    return state[1] !== undefined;
  }

  /** An instrument also queues errors of its own accord, as when it loses its reference. */
  check(line: Line): Promise<void> {
    return this.#check(line, "it reports");
  }

  /** A query that is not known gets no answer, so one that is always answered is sent after it. */
  async #findLacking(line: Line): Promise<void> {
    const readError = this.#commands["read-error"];
    this.#lacking.clear();
    const [entry = ""] = await line.ask(readError);
    if (!ENTRY.test(entry)) return;
    for (const name of DISPENSABLE) {
      // A command that the user has given is meant, and a mistake in it must show.
      if (this.#commands[name] !== SCPI_DEFAULTS[name]) continue;
      line.tell(this.#commands[name]);
      const [first = ""] = await line.ask(readError, ENTRY);
      if (NOT_UNDERSTOOD.test(first)) this.#lacking.add(name);
      await this.#errors(line);
    }
  }

  async #command(line: Line, command: string): Promise<void> {
    line.tell(command);
    if (this.#commands.complete && !this.#lacking.has("complete")) await line.ask(this.#commands.complete);
    await this.#check(line, `"${command}" failed:`);
  }

  async #number(line: Line, query: string): Promise<number> {
    const [answer = ""] = await line.ask(query);
    // Some instruments add the unit. SCPI writes "not a number" as 9.91E37.
    const value = Number.parseFloat(answer);
    if (Math.abs(value) < 9e37) return value;
    throw new Error(`it answered "${query}" with ${JSON.stringify(answer.slice(0, 60))}, not a number`);
  }

  async #check(line: Line, preamble: string): Promise<void> {
    const [first] = await this.#errors(line);
    if (first !== undefined) throw new Error(`${preamble} ${first.slice(0, 200)}`);
  }

  async #errors(line: Line): Promise<string[]> {
    const errors: string[] = [];
    while (errors.length < MOST_ERRORS) {
      const [entry = ""] = await line.ask(this.#commands["read-error"]);
      if (Number.parseInt(entry, 10) === 0) break;
      errors.push(entry);
    }
    return errors;
  }
}
