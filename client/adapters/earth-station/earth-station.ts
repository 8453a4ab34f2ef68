import type { FromAdapter, Pointing, Track } from "../../../shared/protocol/adapter.ts";
import type { AdapterClock } from "../session/adapter-clock.ts";
import type { DeviceController, Order } from "../session/controller.ts";
import type { Antennas, AntennasStatus } from "./antennas.ts";

function sameState(a: AntennasStatus, b: AntennasStatus): boolean {
  return (
    a.fault === b.fault &&
    a.antennas.length === b.antennas.length &&
    a.antennas.every(
      ({ loop, state }, index) => b.antennas[index]?.loop === loop && b.antennas[index].state === state,
    )
  );
}

/** Hands the server's tracks to a station's antennas, and reports what they do. */
export class EarthStation implements DeviceController {
  readonly kind = "earth-station";
  readonly device: Antennas;
  #clock!: AdapterClock;
  #send!: (message: FromAdapter) => void;
  #tracks: readonly Track[] = [];
  #reported: Pointing | undefined;

  constructor(antennas: Antennas) {
    this.device = antennas;
  }

  start(clock: AdapterClock, send: (message: FromAdapter) => void): void {
    this.#clock = clock;
    this.#send = send;
    this.device.start(clock, () => this.report(false));
  }

  obey(order: Order, first: boolean): void {
    if (order.type !== "tracks") return;
    this.#tracks = order.tracks;
    this.device.follow(order.tracks, first);
  }

  retime(): void {
    this.device.follow(this.#tracks, false);
  }

  review(): void {
    // Pointing has no edge that a better estimate of the clock could move.
  }

  /** A real antenna goes on following, but it must not transmit while no server says that its loop is lit. */
  lost(): void {
    if (this.device.traits.simulated || !this.#tracks.some(({ lit }) => lit)) return;
    this.#tracks = this.#tracks.map((track) => ({ ...track, lit: false }));
    this.retime();
  }

  drop(): void {
    this.#tracks = [];
    this.retime();
  }

  report(always: boolean): void {
    const status = this.device.status();
    if (!always && this.#reported && sameState(this.#reported, status)) return;
    this.#reported = {
      type: "pointing",
      anchor: this.#clock.anchor.id,
      timeMs: this.#clock.now(),
      antennas: [...status.antennas],
      fault: status.fault,
      values: status.values,
    };
    this.#send(this.#reported);
  }
}
