import type { DeviceSocket } from "../hardware/device-socket.ts";
import { IncapableError } from "../hardware/incapable-error.ts";
import { frequencySetting, type RadioProtocol, type Setting } from "../hardware/radio-protocol.ts";
import {
  askExtended,
  askNumber,
  checked,
  failedWith,
  HamlibError,
  INVALID_PARAMETER,
  ifSupported,
  order,
  STATUS_LINE,
  textIn,
  withHintIfSilent,
} from "./hamlib.ts";
import { capabilitiesIn, NET_RIGCTL, type RigCapabilities, UNDECLARED } from "./rigctld-capabilities.ts";

export interface RigctldOptions {
  /** A `duplex` radio receives on its main VFO and transmits on the other. A `receiver` need not have PTT. */
  readonly use: "transmitter" | "receiver" | "duplex";
  readonly stepHz: number;
  /** It may be keyed although it cannot be read back. */
  readonly allowCommanded: boolean;
}

const CHECK_VFO = "\\chk_vfo";
/** What a radio that cannot be tuned while keyed may answer: rejected, not available, VFO not targetable. */
const REFUSED_WHILE_KEYED = [-9, -11, -12];

/** A radio behind Hamlib's `rigctld`, or behind a program that imitates it. Only the plain form is common to all. */
export class RigctldProtocol implements RadioProtocol {
  readonly driver = "rigctld";
  /** Nothing counts as measured until the daemon has said that it asks the radio. */
  evidence: RadioProtocol["evidence"] = "commanded";
  readonly #options: RigctldOptions;
  #capabilities = UNDECLARED;
  /** What it answers to `\chk_vfo`. */
  #vfoMode = "";
  /** A daemon started with `--vfo` wants one named in every command, and would wait for it. */
  #vfo = "";
  /** It knows `\set_cache`, as Hamlib does since version 4. */
  #hasCache = false;
  #cacheError: HamlibError | undefined;
  /** Undefined until it has been asked on this connection. */
  #answersPtt: boolean | undefined;
  #takesPtt = true;
  #toldOn = false;

  constructor(options: RigctldOptions) {
    this.#options = options;
  }

  get settings(): readonly Setting[] {
    const downlink = this.#frequency("frequencyHz", "F");
    if (this.#options.use !== "duplex") return [downlink];
    const uplink = this.#frequency("uplinkHz", "I");
    if (this.#capabilities.addressesVfos) return [downlink, uplink];
    // Hamlib reaches the uplink by exchanging the VFOs, and while keyed the selected one may be the transmitter's.
    // The downlink comes last, so that its reading shows whether the exchanges have left it as it was.
    const write: Setting["write"] = (socket, hz) => this.#tuneUnselectedVfo(socket, hz);
    return [
      { ...uplink, write, reachable: "just-before-keying" },
      { ...downlink, reachable: "unkeyed" },
    ];
  }

  async handshake(socket: DeviceSocket): Promise<void> {
    const hint = "Either it hangs, or it is not rigctld";
    [this.#vfoMode = ""] = await withHintIfSilent(socket.ask(CHECK_VFO), hint);
    this.#vfo = /^(CHKVFO:? )?1$/i.test(this.#vfoMode) ? " currVFO" : "";
    // Hamlib 4 otherwise answers a read with the value last set, without asking the radio.
    this.#cacheError = undefined;
    try {
      const answer = await ifSupported(this.#askUnsure(socket, "\\set_cache 0"), INVALID_PARAMETER);
      this.#hasCache = Boolean(answer?.length);
    } catch (error) {
      if (!(error instanceof HamlibError)) throw error;
      this.#cacheError = error;
    }
    this.#answersPtt = undefined;
  }

  async prepare(socket: DeviceSocket): Promise<void> {
    // A daemon that lacks the command has no cache. Any other error may have left the cache on.
    if (this.#cacheError) throw this.#cacheError;
    this.#capabilities = await this.#askCapabilities(socket);
    this.#refuseIfUnfit();
    await this.#setSplit(socket);
    await this.check(socket);
  }

  async check(socket: DeviceSocket): Promise<void> {
    const wanted = this.#options.use === "duplex";
    if (((await this.#readSplit(socket)) ?? wanted) === wanted) return;
    throw new Error(`its split is ${wanted ? "off" : "on"}, so it would transmit on another frequency`);
  }

  async writeOutput(socket: DeviceSocket, on: boolean): Promise<void> {
    try {
      await order(socket, `T${this.#vfo} ${on ? 1 : 0}`);
      this.#toldOn = on;
      this.#takesPtt = true;
    } catch (error) {
      if (on || !(error instanceof HamlibError)) throw error;
      // A daemon without a PTT type gives "invalid parameter", which is told from a fault by the lack of a reading.
      if (!error.unsupported && (await this.#readPtt(socket)) !== undefined) throw error;
      this.#takesPtt = false;
    }
  }

  async readOutput(socket: DeviceSocket): Promise<boolean> {
    const on = await this.#readPtt(socket);
    if (on !== undefined) return on;
    const { use, allowCommanded } = this.#options;
    if (use === "receiver" || (this.#takesPtt && allowCommanded)) return this.#toldOn;
    throw this.#noPtt();
  }

  #frequency(name: string, letter: string): Setting {
    return {
      ...frequencySetting(name, this.#options.stepHz),
      write: async (socket, hz) => {
        try {
          await order(socket, `${letter}${this.#vfo} ${Math.round(hz)}`);
        } catch (error) {
          // The reading that follows shows that it has stayed where it was.
          const verified = this.#capabilities.readsFrequency;
          if (!(this.#toldOn && verified && failedWith(error, ...REFUSED_WHILE_KEYED))) throw error;
        }
      },
      read: async (socket) =>
        this.#capabilities.readsFrequency ? askNumber(socket, letter.toLowerCase() + this.#vfo) : undefined,
    };
  }

  /** On many Icom radios, the `I` of Hamlib 4.6 exchanges the VFOs once too often, and so tunes the receiver's. */
  async #tuneUnselectedVfo(socket: DeviceSocket, hz: number): Promise<void> {
    const downlink = this.#frequency("frequencyHz", "F");
    const downlinkHz = await downlink.read(socket);
    await this.#frequency("uplinkHz", "I").write(socket, hz);
    if (downlinkHz === undefined || (await downlink.read(socket)) === downlinkHz) return;
    await downlink.write(socket, downlinkHz);
    await order(socket, "V VFOB");
    await downlink.write(socket, hz);
    await order(socket, "V VFOA");
  }

  /** Hamlib does not answer a command that it lacks, so one whose answer is known is sent after it. */
  async #askUnsure(socket: DeviceSocket, command: string): Promise<string[]> {
    if (STATUS_LINE.test(this.#vfoMode)) return [];
    const lines = await socket.ask(`${command}\n${CHECK_VFO}`, (line) => line === this.#vfoMode);
    return checked(command, lines.slice(0, -1));
  }

  async #askCapabilities(socket: DeviceSocket): Promise<RigCapabilities> {
    const asking = this.#hasCache ? askExtended(socket, "\\dump_state") : Promise.resolve([]);
    const state = (await ifSupported(asking, INVALID_PARAMETER)) ?? [];
    const [_heading, _protocolVersion, model] = state;
    // In Hamlib 4.6.2, `\dump_caps` crashes a daemon of this model.
    if (model === "2") return NET_RIGCTL;
    const caps = (await ifSupported(this.#askUnsure(socket, "\\dump_caps"), INVALID_PARAMETER)) ?? [];
    return textIn(caps, "Can get PTT") ? capabilitiesIn([...state, ...caps]) : UNDECLARED;
  }

  #refuseIfUnfit(): void {
    const { use, allowCommanded } = this.#options;
    const { name, setsPtt, setsFrequency, readsFrequency, setsSplit, pttEcho } = this.#capabilities;
    if (!setsFrequency) throw new IncapableError(`Hamlib cannot tune ${name}. Use another radio`);
    if (use === "receiver") return;
    if (!this.#capabilities.hasPttType) throw this.#noPtt();
    if (!setsPtt || !this.#takesPtt) {
      throw new IncapableError(
        `Hamlib cannot key ${name} by a command. Start rigctld with the line that keys it, such as -P RTS`,
      );
    }
    if (use === "duplex" && !setsSplit) throw this.#noSplit();
    const blind =
      pttEcho ??
      (this.#answersPtt ? undefined : `${name} gives no reading of PTT`) ??
      (readsFrequency ? undefined : `Hamlib cannot read the frequency of ${name}`);
    this.evidence = blind ? "commanded" : "measured";
    if (!blind || allowCommanded) return;
    throw new IncapableError(
      `${blind}. To key it all the same, and show it as commanded, add --allow-commanded`,
    );
  }

  #noPtt(): IncapableError {
    const otherwise = this.#takesPtt
      ? "If it can be keyed but not read, add --allow-commanded"
      : "A receiver, such as GQRX, can only be the radio of an earth station without --transmit";
    return new IncapableError(
      `its PTT cannot be read. Start rigctld with the radio's PTT type, such as -P RIG. ${otherwise}`,
    );
  }

  #noSplit(): IncapableError {
    return new IncapableError(
      `${this.#capabilities.name} cannot be put in split, which an uplink needs. Leave out --transmit, or use another radio`,
    );
  }

  async #setSplit(socket: DeviceSocket): Promise<void> {
    const { use } = this.#options;
    if (use === "duplex") {
      // With VFO B selected, both frequencies would be written to it.
      if (!this.#vfo) await ifSupported(order(socket, "V VFOA"), INVALID_PARAMETER);
      const done = await ifSupported(order(socket, `S${this.#vfo} 1 VFOB`), INVALID_PARAMETER);
      if (!done) throw this.#noSplit();
    } else if (use === "transmitter" && this.#capabilities.setsSplit) {
      if ((await this.#readSplit(socket)) !== false) await ifSupported(order(socket, `S${this.#vfo} 0 VFOA`));
    }
  }

  /** Undefined where it cannot be read, or does not matter. */
  async #readSplit(socket: DeviceSocket): Promise<boolean | undefined> {
    if (this.#options.use === "receiver" || !this.#capabilities.readsSplit) return undefined;
    const split = await ifSupported(askNumber(socket, `s${this.#vfo}`, 2));
    return split === undefined ? undefined : split !== 0;
  }

  async #readPtt(socket: DeviceSocket): Promise<boolean | undefined> {
    if (this.#answersPtt === false) return undefined;
    const asking = askNumber(socket, `t${this.#vfo}`);
    // A radio that has given a reading and then gives none has a fault.
    const ptt = await (this.#answersPtt ? asking : ifSupported(asking));
    this.#answersPtt = ptt !== undefined;
    // 2 and 3 are on as well, from the microphone or the data input.
    return ptt === undefined ? undefined : ptt !== 0;
  }
}
