import { type Dialect, frequencySetting, type Setting } from "./dialect.ts";
import { askHamlib, askIfSupported, HamlibError, numberIn } from "./hamlib.ts";
import type { Line } from "./line.ts";

/** A `duplex` radio receives on its main VFO and transmits on the other. A `receiver` need not have PTT. */
export type RadioUse = "transmitter" | "receiver" | "duplex";

/** A radio behind Hamlib's `rigctld`. */
export class Rigctld implements Dialect {
  readonly driver = "rigctld";
  readonly settings: readonly Setting[];
  readonly #use: RadioUse;
  /** A daemon started with `--vfo` wants one named in every command, and would wait for it. */
  #vfo = "";
  #hasPtt = true;

  constructor(use: RadioUse, stepHz: number) {
    const setting = (name: string, letter: string, label: string): Setting => ({
      ...frequencySetting(name, stepHz),
      write: async (line, hz) => void (await askHamlib(line, `${letter}${this.#vfo} ${Math.round(hz)}`)),
      read: async (line) => numberIn(await askHamlib(line, `${letter.toLowerCase()}${this.#vfo}`), label),
    });
    const uplink = use === "duplex" ? [setting("uplinkHz", "I", "TX Frequency")] : [];
    this.settings = [setting("frequencyHz", "F", "Frequency"), ...uplink];
    this.#use = use;
  }

  async greet(line: Line): Promise<void> {
    const [mode] = await line.ask("\\chk_vfo");
    this.#vfo = /^(CHKVFO:? )?1$/i.test(mode ?? "") ? " currVFO" : "";
    // Hamlib otherwise answers a read with the value last set, without asking the radio.
    await askIfSupported(line, "\\set_cache 0");
    this.#hasPtt = (await askIfSupported(line, `t${this.#vfo}`)) !== undefined;
    if (this.#hasPtt || this.#use === "receiver") return;
    throw new Error("its PTT cannot be read. Start rigctld with the radio's PTT type, such as -P RIG");
  }

  async prepare(line: Line): Promise<void> {
    if (this.#use === "duplex") {
      // With VFO B selected, both frequencies would be written to it.
      if (!this.#vfo) await askIfSupported(line, "V VFOA");
      await askHamlib(line, `S${this.#vfo} 1 VFOB`);
    } else if (await this.#splitIsWrong(line)) await askHamlib(line, `S${this.#vfo} 0 VFOA`);
    await this.check(line);
  }

  async check(line: Line): Promise<void> {
    if (!(await this.#splitIsWrong(line))) return;
    const state = this.#use === "duplex" ? "off" : "on";
    throw new Error(`its split is ${state}, so it would transmit on another frequency`);
  }

  async writeOutput(line: Line, on: boolean): Promise<void> {
    try {
      await askHamlib(line, `T${this.#vfo} ${on ? 1 : 0}`);
    } catch (error) {
      if (on || this.#hasPtt || !(error instanceof HamlibError)) throw error;
    }
  }

  async readOutput(line: Line): Promise<boolean> {
    if (!this.#hasPtt && this.#use === "receiver") return false;
    // 2 and 3 are on as well, from the microphone or the data input.
    return numberIn(await askHamlib(line, `t${this.#vfo}`), "PTT") !== 0;
  }

  async #splitIsWrong(line: Line): Promise<boolean> {
    if (this.#use === "receiver") return false;
    const answer = await askIfSupported(line, `s${this.#vfo}`);
    return answer !== undefined && (numberIn(answer, "Split") !== 0) !== (this.#use === "duplex");
  }
}
