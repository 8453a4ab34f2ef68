import { HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import type { DeviceSocket } from "../hardware/device-socket.ts";
import { frequencySetting, type RadioProtocol, type Setting } from "../hardware/radio-protocol.ts";
import { type Driver, type FlagGroup, numeric } from "./driver.ts";
import { SCPI_DEFAULTS, type ScpiCommands, scpiCommands } from "./scpi-commands.ts";
import { HARDWARE_FLAGS, PAYLOAD_FLAGS, type SharedValues, TUNING_FLAGS } from "./shared-flags.ts";

const LEVEL_TOLERANCE_DB = 0.1;
/** An error queue that is not empty after this many reads is being refilled. */
const MOST_ERRORS = 32;
/** An entry of the error queue as SCPI defines it, which cannot be mistaken for a reading. */
const ENTRY = /^[-+]?\d+\s*,/;
/** No error, or a syntax error. A query that was only interrupted by the next gives −410. */
const NOT_UNDERSTOOD = /^(\+?0|-1\d\d)\s*,/;
const OPTIONAL_QUERIES = ["complete", "read-level"] as const;

/** A signal generator that takes SCPI on a raw TCP socket. */
class Scpi implements RadioProtocol {
  readonly driver = "scpi";
  readonly settings: readonly Setting[];
  readonly #commands: ScpiCommands;
  readonly #unsupported = new Set<(typeof OPTIONAL_QUERIES)[number]>();

  constructor(commands: ScpiCommands, stepHz: number) {
    this.#commands = commands;
    const frequency: Setting = {
      ...frequencySetting("frequencyHz", stepHz),
      write: (socket, hz) =>
        this.#command(
          socket,
          commands.frequency
            .replaceAll("{hz}", hz.toFixed(0))
            .replaceAll("{mhz}", (hz / HZ_PER_MHZ).toFixed(6)),
        ),
      read: (socket) => this.#number(socket, commands["read-frequency"]),
    };
    const level: Setting = {
      name: "levelDbm",
      tolerance: LEVEL_TOLERANCE_DB,
      nearEnough: LEVEL_TOLERANCE_DB,
      write: (socket, dbm) => this.#command(socket, commands.level.replaceAll("{dbm}", dbm.toFixed(2))),
      read: async (socket) =>
        this.#unsupported.has("read-level") ? undefined : this.#number(socket, commands["read-level"]),
    };
    this.settings = [frequency, level];
  }

  async handshake(socket: DeviceSocket): Promise<void> {
    socket.tell(this.#commands.off);
    if (this.#commands.clear) socket.tell(this.#commands.clear);
    // Errors from before this connection are not this run's.
    await this.#errors(socket);
    await this.#findUnsupported(socket);
  }

  writeOutput(socket: DeviceSocket, on: boolean): Promise<void> {
    return this.#command(socket, on ? this.#commands.on : this.#commands.off);
  }

  async readOutput(socket: DeviceSocket): Promise<boolean> {
    const query = this.#commands["read-output"];
    const [answer = ""] = await socket.ask(query);
    const state = answer.match(/^(?:(\+?1|ON)|\+?0|OFF)$/i);
    if (!state)
      throw new Error(`it answered "${query}" with ${JSON.stringify(answer.slice(0, 60))}, not 0 or 1`);
    return state[1] !== undefined;
  }

  /** An instrument also queues errors of its own accord, as when it loses its reference. */
  check(socket: DeviceSocket): Promise<void> {
    return this.#check(socket, "it reports");
  }

  /** A query that is not known gets no answer, so one that is always answered is sent after it. */
  async #findUnsupported(socket: DeviceSocket): Promise<void> {
    const readError = this.#commands["read-error"];
    this.#unsupported.clear();
    const [entry = ""] = await socket.ask(readError);
    if (!ENTRY.test(entry)) return;
    for (const name of OPTIONAL_QUERIES) {
      // A command that the user has given is never left out, so that a mistake in it shows.
      if (this.#commands[name] !== SCPI_DEFAULTS[name]) continue;
      socket.tell(this.#commands[name]);
      const [first = ""] = await socket.ask(readError, ENTRY);
      if (NOT_UNDERSTOOD.test(first)) this.#unsupported.add(name);
      await this.#errors(socket);
    }
  }

  async #command(socket: DeviceSocket, command: string): Promise<void> {
    socket.tell(command);
    if (this.#commands.complete && !this.#unsupported.has("complete"))
      await socket.ask(this.#commands.complete);
    await this.#check(socket, `"${command}" failed:`);
  }

  async #number(socket: DeviceSocket, query: string): Promise<number> {
    const [answer = ""] = await socket.ask(query);
    // Some instruments add the unit. SCPI writes "not a number" as 9.91E37.
    const value = Number.parseFloat(answer);
    if (Math.abs(value) < 9e37) return value;
    throw new Error(`it answered "${query}" with ${JSON.stringify(answer.slice(0, 60))}, not a number`);
  }

  async #check(socket: DeviceSocket, preamble: string): Promise<void> {
    const [first] = await this.#errors(socket);
    if (first !== undefined) throw new Error(`${preamble} ${first.slice(0, 200)}`);
  }

  async #errors(socket: DeviceSocket): Promise<string[]> {
    const errors: string[] = [];
    while (errors.length < MOST_ERRORS) {
      const [entry = ""] = await socket.ask(this.#commands["read-error"]);
      if (Number.parseInt(entry, 10) === 0) break;
      errors.push(entry);
    }
    return errors;
  }
}

const COMMAND_HELP = 'replace a command, as in "on=OUTP1 ON"; may be repeated';
const GENERATOR_FLAGS: FlagGroup = {
  heading: "For a signal generator:",
  kind: "payload",
  flags: [
    numeric("--level-dbm <DBM>", "the output level (default: as it is set)", -200, 60),
    { usage: "--scpi-command <NAME=TEXT>", help: COMMAND_HELP, repeatable: true },
  ],
};

export const SCPI: Driver<SharedValues & { levelDbm?: number; scpiCommand?: string[] }> = {
  name: "scpi",
  usualPort: 5025,
  help: "a signal generator as payload",
  kind: "payload",
  flagGroups: [HARDWARE_FLAGS, TUNING_FLAGS, PAYLOAD_FLAGS, GENERATOR_FLAGS],
  radio: ({ stepHz, levelDbm, scpiCommand = [] }) => ({
    protocol: new Scpi(scpiCommands(scpiCommand, "--scpi-command"), stepHz),
    levelDbm,
  }),
};
