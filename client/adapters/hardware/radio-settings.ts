import type { DeviceSocket } from "./device-socket.ts";
import type { Setting } from "./radio-protocol.ts";

/** By the setting's name. One without a value is left as it is, and only read. */
export type WantedSettings = () => Readonly<Record<string, number | undefined>>;

/** Keeps a radio's frequencies and level at what is wanted, for the length of one connection. */
export class RadioSettings {
  readonly #settings: readonly Setting[];
  readonly #wanted: WantedSettings;
  readonly #written = new Map<Setting, number>();
  /** One that is missing has not been read yet. A fault in it must show before the output is on, not after. */
  readonly #readings = new Map<Setting, number | undefined>();
  /** The device has passed over a change of these while it was keyed. They are still read. */
  readonly #fixedWhileKeyed = new Set<Setting>();
  readonly #lagging = new Set<Setting>();
  /** While it is keyed, the commands for one setting reach another. Undefined until it has been keyed. */
  #exchangedWhileKeyed: boolean | undefined;

  constructor(settings: readonly Setting[], wanted: WantedSettings) {
    this.#settings = settings;
    this.#wanted = wanted;
  }

  get readings(): Record<string, number> {
    return Object.fromEntries(
      [...this.#readings].flatMap(([{ name }, value]) => (value === undefined ? [] : [[name, value]])),
    );
  }

  /** The names of those that should have changed, and cannot until the output is off. */
  get lagging(): string[] {
    return this.#settings.filter((setting) => this.#lagging.has(setting)).map(({ name }) => name);
  }

  /** Does what must be done before the output comes on. What can be trimmed afterwards does not delay it. */
  async prepareToKey(socket: DeviceSocket): Promise<void> {
    this.#lagging.clear();
    for (const setting of this.#settings) {
      const lastChance = !this.#reachable(setting, true) || this.#fixedWhileKeyed.has(setting);
      const farOff = this.#differs(setting, setting.nearEnough) !== undefined;
      if (lastChance || farOff || !this.#readings.has(setting)) await this.#apply(socket, setting, false);
    }
  }

  /** Trims and reads back each setting that can be reached now, until `interrupted` is true. */
  async follow(socket: DeviceSocket, keyed: boolean, interrupted: () => boolean): Promise<void> {
    if (!keyed) this.#lagging.clear();
    for (const setting of this.#settings) {
      if (interrupted()) return;
      if (keyed) this.#exchangedWhileKeyed ??= await this.#looksExchanged(socket);
      const reachable = this.#reachable(setting, keyed);
      if (reachable) await this.#apply(socket, setting, keyed);
      if (keyed && (!reachable || this.#fixedWhileKeyed.has(setting))) {
        if (this.#differs(setting, setting.tolerance) !== undefined) this.#lagging.add(setting);
      }
    }
  }

  #reachable({ reachable }: Setting, keyed: boolean): boolean {
    return keyed ? reachable === undefined && !this.#exchangedWhileKeyed : reachable !== "just-before-keying";
  }

  /**
   * Some radios select the transmitter's VFO while they are keyed in split, which Hamlib 4.5 does not allow for.
   * A change of the downlink would then move the carrier, and read back as right. So this is asked before any change.
   */
  async #looksExchanged(socket: DeviceSocket): Promise<boolean> {
    const [first, second] = this.#settings.filter((setting) => this.#reachable(setting, true));
    if (!first || !second) return false;
    const other = this.#readings.get(second);
    return other !== undefined && (await first.read(socket)) === other;
  }

  /** The wanted value, if it is farther than `margin` from the one last written. */
  #differs(setting: Setting, margin: number): number | undefined {
    const wanted = this.#wanted()[setting.name];
    const near = Math.abs((wanted ?? Number.NaN) - (this.#written.get(setting) ?? Number.NaN)) < margin;
    return near ? undefined : wanted;
  }

  async #apply(socket: DeviceSocket, setting: Setting, keyed: boolean): Promise<void> {
    const { name, tolerance, advice } = setting;
    const value = keyed && this.#fixedWhileKeyed.has(setting) ? undefined : this.#differs(setting, tolerance);
    if (value !== undefined) {
      if (!Number.isFinite(value)) throw new Error(`${name} cannot be worked out`);
      await setting.write(socket, value);
      this.#written.set(setting, value);
    }
    const before = this.#readings.get(setting);
    const reading = await setting.read(socket);
    const written = this.#written.get(setting);
    this.#readings.set(setting, reading);
    if (reading === undefined || written === undefined || Math.abs(reading - written) <= tolerance) return;
    if (!keyed || value === undefined || reading !== before)
      throw new Error(`${name} reads ${reading}, not the value that was set${advice ? `. ${advice}` : ""}`);
    // Some radios ignore a change while they transmit, and Hamlib reports success.
    this.#fixedWhileKeyed.add(setting);
    this.#written.set(setting, reading);
  }
}
