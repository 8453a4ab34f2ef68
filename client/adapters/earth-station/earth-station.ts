import type { FromAdapter, Pointing, Track } from "../../../shared/protocol/adapter.ts";
import type { AdapterClock } from "../session/adapter-clock.ts";
import type { DeviceController, Order } from "../session/controller.ts";
import { HoldKeeper, type HoldOptions, sameHealth } from "../session/hold-keeper.ts";
import type { Antennas } from "./antennas.ts";

function sameState(a: Pointing, b: Omit<Pointing, "type" | "anchor" | "timeMs" | "values">): boolean {
  return (
    sameHealth(a, b) &&
    a.transmitting === b.transmitting &&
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
  readonly holds: HoldKeeper;
  #clock!: AdapterClock;
  #send!: (message: FromAdapter) => void;
  #tracks: readonly Track[] = [];
  #muted = false;
  #reported: Pointing | undefined;

  constructor(antennas: Antennas, options: HoldOptions = {}) {
    this.device = antennas;
    this.holds = new HoldKeeper(options, () => {
      this.retime();
      this.report(false);
    });
  }

  start(clock: AdapterClock, send: (message: FromAdapter) => void): void {
    this.#clock = clock;
    this.#send = send;
    this.device.start(clock, () => {
      const status = this.device.status();
      this.holds.observe(status);
      if (status.transmitting !== null) this.holds.timeKeying(status.transmitting === true);
      this.report(false);
    });
  }

  obey(order: Order, first: boolean): void {
    if (order.type !== "tracks") return;
    this.#tracks = order.tracks;
    this.#muted = order.muted === true;
    this.holds.told(order.held);
    this.#follow(first);
  }

  retime(): void {
    this.#follow(false);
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
    const { antennas, transmitting, values } = status;
    const state = {
      antennas: [...antennas],
      ...(transmitting !== undefined && { transmitting }),
      ...this.holds.healthOf(status),
    };
    if (!always && this.#reported && sameState(this.#reported, state)) return;
    this.#reported = {
      type: "pointing",
      anchor: this.#clock.anchor.id,
      timeMs: this.#clock.now(),
      ...state,
      values,
    };
    this.#send(this.#reported);
  }

  #follow(atRunStart: boolean): void {
    const { device } = this;
    const muted = this.#muted || this.holds.trip !== undefined;
    const hidesLit = muted && !device.mute && !device.traits.simulated;
    device.mute?.(muted);
    device.follow(
      hidesLit ? this.#tracks.map((track) => ({ ...track, lit: false })) : this.#tracks,
      atRunStart,
    );
  }
}
