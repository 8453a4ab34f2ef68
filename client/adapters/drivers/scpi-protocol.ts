import { HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import type { DeviceSocket } from "../hardware/device-socket.ts";
import { IncapableError } from "../hardware/incapable-error.ts";
import { frequencySetting, type RadioProtocol, type Setting } from "../hardware/radio-protocol.ts";
import { SCPI_DEFAULTS, type ScpiCommands } from "./scpi-commands.ts";
import { FREQUENCY, LEVEL, parseReading, type Quantity } from "./scpi-units.ts";

const LEVEL_TOLERANCE_DB = 0.1;
/** An error queue that is not empty after this many reads is being refilled. */
const MOST_ERRORS = 32;
/** An entry of the error queue as SCPI defines it, which cannot be mistaken for a reading. */
const ENTRY = /^[-+]?\d+\s*,/;
/** An entry of any error queue, which cannot be mistaken for the name of a unit. */
const NUMBERED = /^[-+]?\d/;
/** No error, or a syntax error. A query that was only interrupted by the next gives −410. */
const NOT_UNDERSTOOD = /^(\+?0|-1\d\d)\s*,/;
/** No generator that is set in MHz goes as high as this many, or as low as this many Hz. */
const MOST_MHZ = 1e6;

type OptionalQuery = "complete" | "read-level" | `read-${Quantity["name"]}-unit`;

/** A signal generator that takes SCPI on a raw TCP socket. */
export class ScpiProtocol implements RadioProtocol {
  readonly driver = "scpi";
  readonly settings: readonly Setting[];
  readonly #commands: ScpiCommands;
  readonly #setsLevel: boolean;
  readonly #unsupported = new Set<OptionalQuery>();
  /** Its errors are in SCPI's own form. */
  #standardErrors = true;

  constructor(commands: ScpiCommands, stepHz: number, setsLevel: boolean) {
    this.#commands = commands;
    this.#setsLevel = setsLevel;
    const frequency: Setting = {
      ...frequencySetting("frequencyHz", stepHz),
      write: (socket, hz) =>
        this.#command(
          socket,
          commands.frequency
            .replaceAll("{hz}", hz.toFixed(0))
            .replaceAll("{mhz}", (hz / HZ_PER_MHZ).toFixed(6)),
        ),
      read: (socket) => this.#read(socket, FREQUENCY),
    };
    const level: Setting = {
      name: "levelDbm",
      tolerance: LEVEL_TOLERANCE_DB,
      nearEnough: LEVEL_TOLERANCE_DB,
      write: (socket, dbm) => this.#command(socket, commands.level.replaceAll("{dbm}", dbm.toFixed(2))),
      read: async (socket) => (this.#has("read-level") ? this.#read(socket, LEVEL) : undefined),
    };
    this.settings = [frequency, level];
  }

  async handshake(socket: DeviceSocket): Promise<void> {
    socket.tell(this.#commands.off);
    if (this.#commands.clear) socket.tell(this.#commands.clear);
    // Errors from before this connection are not this run's.
    await this.#errors(socket);
    const [entry = ""] = await socket.ask(this.#commands["read-error"]);
    this.#standardErrors = ENTRY.test(entry);
    this.#unsupported.clear();
    await this.#probe(socket, "complete");
  }

  async prepare(socket: DeviceSocket): Promise<void> {
    for (const name of ["read-level", "read-level-unit", "read-frequency-unit"] as const)
      await this.#probe(socket, name);
    await this.#chooseUnit(socket, FREQUENCY);
    if (!this.#setsLevel) return;
    if (!this.#has("read-level")) {
      throw new IncapableError(
        'levelDbm cannot be read back. Give its query with --scpi-command "read-level=…", or leave out --level-dbm',
      );
    }
    await this.#chooseUnit(socket, LEVEL);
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

  #has(query: OptionalQuery): boolean {
    return this.#commands[query] !== "" && !this.#unsupported.has(query);
  }

  /** A query that is not known gets no answer, so one that is always answered is sent after it. */
  async #probe(socket: DeviceSocket, name: OptionalQuery): Promise<void> {
    // A command that the user has given is never left out, so that a mistake in it shows.
    if (this.#commands[name] !== SCPI_DEFAULTS[name]) return;
    if (!this.#standardErrors && !name.endsWith("-unit")) return;
    socket.tell(this.#commands[name]);
    const last = this.#standardErrors ? ENTRY : NUMBERED;
    const [first = ""] = await socket.ask(this.#commands["read-error"], last);
    if ((this.#standardErrors ? NOT_UNDERSTOOD : NUMBERED).test(first)) this.#unsupported.add(name);
    await this.#errors(socket);
  }

  /** A number without a unit is taken in whichever the instrument was left in: 1 dBm could become 1 V. */
  async #chooseUnit(socket: DeviceSocket, quantity: Quantity): Promise<void> {
    const { name, unit } = quantity;
    const command = this.#commands[name];
    const placeholder = `{${unit.toLowerCase()}}`;
    const carriesUnit = /}\s*[a-z]/i.test(command);
    if (carriesUnit || !command.includes(placeholder)) return;
    if (((await this.#readUnit(socket, quantity)) ?? unit) === unit) return;
    socket.tell(this.#commands[`${name}-unit`]);
    await this.#errors(socket);
    const kept = await this.#readUnit(socket, quantity);
    if (kept === unit) return;
    throw new IncapableError(
      `it takes the ${name} in ${kept}, also after "${this.#commands[`${name}-unit`]}". Set it to ${unit}, ` +
        `or name the unit with --scpi-command "${name}=${command.replace(placeholder, `${placeholder} ${unit}`)}"`,
    );
  }

  /** The unit in which the instrument gives and takes a number that has none. Undefined if it does not say. */
  async #readUnit(socket: DeviceSocket, { name }: Quantity): Promise<string | undefined> {
    if (!this.#has(`read-${name}-unit`)) return undefined;
    const [answer = ""] = await socket.ask(this.#commands[`read-${name}-unit`]);
    return answer.replaceAll('"', "").toUpperCase().slice(0, 20);
  }

  /** In the driver's own unit. The instrument's is asked each time, since anyone can change it. */
  async #read(socket: DeviceSocket, quantity: Quantity): Promise<number | undefined> {
    const query = this.#commands[`read-${quantity.name}`];
    const [answer = ""] = await socket.ask(query);
    const answered = `it answered "${query}" with ${JSON.stringify(answer.slice(0, 60))}`;
    const reading = parseReading(answer);
    if (!reading) throw new Error(`${answered}, not a number`);
    const inMHz = this.#commands[quantity.name].endsWith("{mhz}") && reading.value < MOST_MHZ;
    const unit = reading.unit ?? (await this.#readUnit(socket, quantity)) ?? (inMHz ? "MHZ" : quantity.unit);
    const value = quantity.units.get(unit)?.(reading.value);
    if (Number.isFinite(value)) return value;
    // A level that is left as it is decides nothing, and is only shown.
    if (quantity === LEVEL && !this.#setsLevel) return undefined;
    throw new Error(`${answered}, which cannot be converted from ${unit}. Set it to ${quantity.unit}`);
  }

  async #command(socket: DeviceSocket, command: string): Promise<void> {
    socket.tell(command);
    if (this.#has("complete")) await socket.ask(this.#commands.complete);
    await this.#check(socket, `"${command}" failed:`);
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
