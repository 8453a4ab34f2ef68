import type { FromAdapter, Telemetry, TransmitWindow } from "../../../shared/protocol/adapter.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import type { AdapterClock } from "../session/adapter-clock.ts";
import type { DeviceController, Order } from "../session/controller.ts";
import { HoldKeeper, type HoldOptions, sameHealth } from "../session/hold-keeper.ts";
import type { Transmitter } from "./transmitter.ts";

/**
 * Keeps a transmitter on exactly while its clock is inside a window. It decides from the time and the
 * present windows alone, so a late, lost or repeated message cannot leave the transmitter on.
 */
export class Payload implements DeviceController {
  readonly kind = "payload";
  readonly device: Transmitter;
  readonly holds: HoldKeeper;
  #clock!: AdapterClock;
  #send!: (message: FromAdapter) => void;
  #windows: readonly TransmitWindow[] = [];
  #keyed: TransmitWindow | undefined;
  /** The clock's error bound changes, which shifts a window's edges. These two keep a switch from repeating. */
  #begun: TransmitWindow | undefined;
  #finished: { window: TransmitWindow; atMs: number } | undefined;
  /** The window in which it last tripped, and the later ones that have been seen ahead since. Running into one ends the trip. */
  #tripped: { windowId: string | undefined; ahead: Set<string> } | undefined;
  #wake: TaskHandle | undefined;
  #reported: Telemetry | undefined;
  #lastChange: { era: string; sinceMs: number } | undefined;

  constructor(transmitter: Transmitter, options: HoldOptions = {}) {
    this.device = transmitter;
    this.holds = new HoldKeeper(options, () => {
      this.#tripped = { windowId: this.#keyed?.id, ahead: new Set() };
      this.#switch(false);
      this.report(false);
    });
  }

  start(clock: AdapterClock, send: (message: FromAdapter) => void): void {
    this.#clock = clock;
    this.#send = send;
    this.device.start(clock, () => {
      this.holds.observe(this.device.status());
      this.report(false);
    });
  }

  obey(order: Order, first: boolean): void {
    if (order.type !== "schedule") return;
    const { generation } = order;
    const { refusing, fault } = this.device.status();
    this.#windows = refusing || order.muted ? [] : order.windows;
    this.#send(
      refusing
        ? { type: "refused", generation, reason: fault ?? "the payload takes no windows" }
        : { type: "accepted", generation },
    );
    this.holds.told(order.held);
    this.device.mute?.(order.muted);
    this.#switch(first);
  }

  retime(): void {
    // Only an anchor that has put time back undoes a switch.
    const nowMs = this.#clock.now();
    if (this.#begun && nowMs < this.#begun.startMs) this.#begun = undefined;
    if (this.#finished && nowMs < this.#finished.atMs) this.#finished = undefined;
    this.#switch(false);
  }

  review(): void {
    this.#switch(false);
  }

  drop(): void {
    this.#windows = [];
    this.#finished = undefined;
    this.#tripped?.ahead.clear();
    this.#switch(false);
  }

  report(always: boolean): void {
    const status = this.device.status();
    const { transmitting, goingOff, values } = status;
    const health = this.holds.healthOf(status);
    const window = goingOff ? null : (this.#keyed?.id ?? null);
    const last = this.#reported;
    if (!always && last?.transmitting === transmitting && last.window === window && sameHealth(last, health))
      return;
    const stamp = { anchor: this.#clock.anchor.id, timeMs: this.#clock.now() };
    const { era } = this.#clock.anchor;
    if (last?.transmitting !== transmitting) this.#lastChange = { era, sinceMs: stamp.timeMs };
    const sinceMs = this.#lastChange?.era === era ? this.#lastChange.sinceMs : undefined;
    this.#reported = { type: "telemetry", ...stamp, window, transmitting, sinceMs, ...health, values };
    this.#send(this.#reported);
  }

  #switch(atRunStart: boolean): void {
    const nowMs = this.#clock.now();
    // A window shrinks by the error bound of the clock: a little dark time is safe, an overrun is not.
    const { errorBoundMs } = this.#clock;
    const errorMs = this.device.clockErrorMs ?? 0;
    let due: { window: TransmitWindow; onMs: number } | undefined;
    let nextMs = Infinity;
    for (const window of this.#windows) {
      const onMs = window.startMs - this.device.leadMs + errorBoundMs - errorMs;
      const offMs = window.endMs - (this.device.offLeadMs ?? 0) - errorBoundMs - errorMs;
      const begun = window.id === this.#begun?.id && window.startMs === this.#begun.startMs;
      if (window.id === this.#finished?.window.id && window.endMs === this.#finished.window.endMs) continue;
      if (nowMs >= offMs) {
        if (begun) this.#finished = { window, atMs: Math.min(nowMs, window.endMs) };
      } else if (nowMs >= onMs || begun) {
        if (this.#tripped?.ahead.has(window.id)) this.holds.endTrip();
        if (this.holds.trip === undefined) due ??= { window, onMs };
        nextMs = Math.min(nextMs, offMs);
      } else {
        if (this.holds.trip !== undefined && window.id !== this.#tripped?.windowId)
          this.#tripped?.ahead.add(window.id);
        nextMs = Math.min(nextMs, onMs);
      }
    }
    this.#wake?.cancel();
    this.#wake = nextMs < Infinity ? this.#clock.at(nextMs, () => this.#switch(false)) : undefined;
    this.device.expect?.(nextMs);
    this.#key(due?.window, due && atRunStart ? due.onMs : nowMs);
  }

  #key(window: TransmitWindow | undefined, sinceMs: number): void {
    const before = this.#keyed;
    this.#keyed = window;
    this.#begun = window;
    // A server that holds a trip sends no window before the next pass.
    if (window) this.holds.endTrip();
    this.holds.timeKeying(window !== undefined);
    // A device that was keyed for an earlier start would be on before this one, so its delay must run afresh.
    const restart = window && before && window.startMs > before.startMs && this.#clock.now() < window.startMs;
    if (before && (!window || restart)) this.device.off();
    if (window && (!before || restart)) this.device.on(window, sinceMs);
    if (window?.id !== before?.id) this.report(false);
  }
}
