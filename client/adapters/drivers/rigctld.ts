import { InputError } from "../../../shared/errors/input-error.ts";
import type { DeviceSocket } from "../hardware/device-socket.ts";
import { frequencySetting, type RadioProtocol, type Setting } from "../hardware/radio-protocol.ts";
import { type Driver, type FlagGroup, numeric } from "./driver.ts";
import { askHamlib, askIfSupported, HamlibError, numberIn } from "./hamlib.ts";
import { HARDWARE_FLAGS, MAX_MHZ, PAYLOAD_FLAGS, type SharedValues, TUNING_FLAGS } from "./shared-flags.ts";

/** A `duplex` radio receives on its main VFO and transmits on the other. A `receiver` need not have PTT. */
type RadioUse = "transmitter" | "receiver" | "duplex";

/** A radio behind Hamlib's `rigctld`. */
class Rigctld implements RadioProtocol {
  readonly driver = "rigctld";
  readonly settings: readonly Setting[];
  readonly #use: RadioUse;
  /** A daemon started with `--vfo` wants one named in every command, and would wait for it. */
  #vfo = "";
  #hasPtt = true;

  constructor(use: RadioUse, stepHz: number) {
    const setting = (name: string, letter: string, label: string): Setting => ({
      ...frequencySetting(name, stepHz),
      write: async (socket, hz) => void (await askHamlib(socket, `${letter}${this.#vfo} ${Math.round(hz)}`)),
      read: async (socket) => numberIn(await askHamlib(socket, `${letter.toLowerCase()}${this.#vfo}`), label),
    });
    const uplink = use === "duplex" ? [setting("uplinkHz", "I", "TX Frequency")] : [];
    this.settings = [setting("frequencyHz", "F", "Frequency"), ...uplink];
    this.#use = use;
  }

  async handshake(socket: DeviceSocket): Promise<void> {
    const [mode] = await socket.ask("\\chk_vfo");
    this.#vfo = /^(CHKVFO:? )?1$/i.test(mode ?? "") ? " currVFO" : "";
    // Hamlib otherwise answers a read with the value last set, without asking the radio.
    await askIfSupported(socket, "\\set_cache 0");
    this.#hasPtt = (await askIfSupported(socket, `t${this.#vfo}`)) !== undefined;
    if (this.#hasPtt || this.#use === "receiver") return;
    throw new Error("its PTT cannot be read. Start rigctld with the radio's PTT type, such as -P RIG");
  }

  async prepare(socket: DeviceSocket): Promise<void> {
    if (this.#use === "duplex") {
      // With VFO B selected, both frequencies would be written to it.
      if (!this.#vfo) await askIfSupported(socket, "V VFOA");
      await askHamlib(socket, `S${this.#vfo} 1 VFOB`);
    } else if (await this.#splitIsWrong(socket)) await askHamlib(socket, `S${this.#vfo} 0 VFOA`);
    await this.check(socket);
  }

  async check(socket: DeviceSocket): Promise<void> {
    if (!(await this.#splitIsWrong(socket))) return;
    const state = this.#use === "duplex" ? "off" : "on";
    throw new Error(`its split is ${state}, so it would transmit on another frequency`);
  }

  async writeOutput(socket: DeviceSocket, on: boolean): Promise<void> {
    try {
      await askHamlib(socket, `T${this.#vfo} ${on ? 1 : 0}`);
    } catch (error) {
      if (on || this.#hasPtt || !(error instanceof HamlibError)) throw error;
    }
  }

  async readOutput(socket: DeviceSocket): Promise<boolean> {
    if (!this.#hasPtt && this.#use === "receiver") return false;
    // 2 and 3 are on as well, from the microphone or the data input.
    return numberIn(await askHamlib(socket, `t${this.#vfo}`), "PTT") !== 0;
  }

  async #splitIsWrong(socket: DeviceSocket): Promise<boolean> {
    if (this.#use === "receiver") return false;
    const answer = await askIfSupported(socket, `s${this.#vfo}`);
    return answer !== undefined && (numberIn(answer, "Split") !== 0) !== (this.#use === "duplex");
  }
}

const UPLINK_FLAGS: FlagGroup<{ transmit?: boolean; feedback: boolean }> = {
  heading: "For an earth station's radio:",
  kind: "earth-station",
  requires: "--transmit",
  flags: [
    { usage: "--transmit", help: "key it while the antenna is on a lit loop (default: receive only)" },
    numeric("--uplink-mhz <MHZ>", "the uplink carrier (default: the config's)", 0.001, MAX_MHZ),
    numeric("--uplink-lo-mhz <MHZ>", "the oscillator of a converter on the uplink", 0, MAX_MHZ),
  ],
  check({ transmit, feedback }): void {
    if (!transmit || feedback) return;
    throw new InputError(
      "--transmit keys only once the mount reads back on target, so not with --no-feedback.",
    );
  },
};

export const RIGCTLD: Driver<
  SharedValues & { transmit?: boolean; uplinkMhz?: number; uplinkLoMhz?: number }
> = {
  name: "rigctld",
  usualPort: 4532,
  help: "a payload's or an earth station's radio, through Hamlib",
  flagGroups: [HARDWARE_FLAGS, TUNING_FLAGS, PAYLOAD_FLAGS, UPLINK_FLAGS],
  radio: ({ stepHz, transmit, uplinkMhz, uplinkLoMhz }, kind) => ({
    protocol: new Rigctld(kind === "payload" ? "transmitter" : transmit ? "duplex" : "receiver", stepHz),
    uplink: transmit ? { carrierMHz: uplinkMhz, loMHz: uplinkLoMhz } : undefined,
  }),
};
