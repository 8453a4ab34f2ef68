import type { Fault } from "../../../shared/protocol/faults.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
import type { DeviceLink, Impairment } from "../devices/device-link.ts";
import { randomFor } from "../kernel/random.ts";

/** The way to one adapter, as faults make it. The rest of the server learns of them only by what fails to arrive. */
export class ImpairedLink implements Impairment {
  down = false;
  readonly #context: Context;
  readonly #link: DeviceLink;
  readonly #random: () => number;
  #faults: readonly Fault[] = [];
  #silence: Appointment | undefined;

  constructor(context: Context, link: DeviceLink, seed: number) {
    this.#context = context;
    this.#link = link;
    this.#random = randomFor(seed, link.label);
    context.timeline.jumps$.subscribe(() => this.down && this.#noticeSilence(0));
  }

  /** `known` is true for faults that the server had noticed before a restart. */
  suffer(faults: readonly Fault[], known = false): void {
    const { scene, hub } = this.#context;
    const wasDown = this.down;
    this.#faults = faults;
    this.down = faults.some(({ fault }) => fault === "adapter-link-down");
    if (this.down === wasDown) return;
    this.#silence?.cancel();
    if (this.down) this.#noticeSilence(known ? 0 : scene.switching.timeoutS * SECOND_MS);
    else hub.resynchronise(this.#link);
  }

  carry(deliver: () => void): void {
    const { timeline } = this.#context;
    let lost = this.down;
    let delayMs = 0;
    for (const fault of this.#faults) {
      if (fault.fault === "commands-lost" && this.#random() < fault.probability) lost = true;
      if (fault.fault === "commands-delayed")
        delayMs += (fault.delayS + fault.jitterS * this.#random()) * SECOND_MS;
    }
    if (lost) return;
    if (delayMs === 0) deliver();
    else timeline.at(timeline.nowMs + Math.ceil(delayMs), () => this.down || deliver());
  }

  #noticeSilence(afterMs: number): void {
    const { timeline } = this.#context;
    this.#silence = timeline.at(timeline.nowMs + afterMs, () => {
      if (this.#link.connected) this.#link.tell({ type: "lost", reason: "it stopped reporting" });
    });
  }
}
