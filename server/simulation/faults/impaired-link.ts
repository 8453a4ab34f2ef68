import type { Fault } from "../../../shared/protocol/faults.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import type { DeviceLink, Impairment } from "../devices/device-link.ts";
import { randomFor } from "../kernel/random.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

/** The link to one adapter, under injected faults. The rest of the server learns of them only by what fails to arrive. */
export class ImpairedLink implements Impairment {
  down = false;
  readonly #hub: DeviceHub;
  readonly #scheduler: Scheduler;
  readonly #link: DeviceLink;
  readonly #random: () => number;
  #faults: readonly Fault[] = [];
  #silence: TaskHandle | undefined;

  constructor(link: DeviceLink, seed: number, hub: DeviceHub, scheduler: Scheduler) {
    this.#link = link;
    this.#random = randomFor(seed, link.label);
    this.#hub = hub;
    this.#scheduler = scheduler;
    hub.impair(link, this);
  }

  /** If they take the link down, the server notices that `noticeMs` later. */
  setFaults(faults: readonly Fault[], noticeMs = 0): void {
    const wasDown = this.down;
    this.#faults = faults;
    this.down = faults.some(({ fault }) => fault === "adapter-link-down");
    if (this.down === wasDown) return;
    this.#silence?.cancel();
    if (this.down) this.noticeSilence(noticeMs);
    else this.#hub.resynchronise(this.#link);
  }

  carry(deliver: () => void): void {
    let lost = this.down;
    let delayMs = 0;
    for (const fault of this.#faults) {
      if (fault.fault === "commands-lost" && this.#random() < fault.probability) lost = true;
      if (fault.fault === "commands-delayed")
        delayMs += (fault.delayS + fault.jitterS * this.#random()) * SECOND_MS;
    }
    if (lost) return;
    if (delayMs === 0) deliver();
    else this.#scheduler.at(this.#scheduler.nowMs + Math.ceil(delayMs), () => this.down || deliver());
  }

  noticeSilence(afterMs: number): void {
    const atMs = this.#scheduler.nowMs + afterMs;
    this.#silence = this.#scheduler.at(atMs, () => this.#hub.noticeSilence(this.#link));
  }
}
