import { InputError } from "../../../shared/errors/input-error.ts";
import {
  type DeviceFaults,
  deviceEffectOf,
  FAULT_KINDS,
  type Fault,
  type InjectedFault,
  NO_DEVICE_FAULTS,
} from "../../../shared/protocol/faults.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { checkedFault } from "../../input/configs/targets.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import type { DeviceLink } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Crosslinks } from "../routing/crosslinks.ts";
import { ImpairedLink } from "./impaired-link.ts";

interface Dependencies {
  readonly loaded: LoadedScene;
  /** Decides which orders a fault loses or delays. */
  readonly seed: number;
  readonly hub: DeviceHub;
  readonly crosslinks: Crosslinks;
  readonly scheduler: Scheduler;
  readonly log: EventLog;
}

/** Breaks simulated devices and links. No alarm reads from it: a fault shows only through its effects. */
export class FaultInjector {
  readonly #uses: Dependencies;
  readonly #active = new Map<number, InjectedFault>();
  readonly #impaired = new Map<DeviceLink, ImpairedLink>();
  #lastId = 0;

  constructor(earlier: readonly InjectedFault[], dependencies: Dependencies) {
    const { hub, scheduler } = dependencies;
    this.#uses = dependencies;
    for (const fault of earlier) {
      this.#lastId = Math.max(this.#lastId, fault.id);
      if (fault.active) this.#begin(fault);
    }
    // After a restart, faults are applied last, so that the devices first get back the orders that they had.
    scheduler.job("script", () => {
      for (const { fault } of this.#active.values()) this.#apply(fault, 0);
    })();
    for (const link of hub.links) {
      link.unimpairedMessages$.subscribe(
        ({ type }) =>
          type === "attached" && this.#faultsOn(link).some(deviceEffectOf) && this.#tellDevice(link),
      );
    }
  }

  /** Each fault keeps the time that it has left, and a link that is down is noticed at once. */
  shiftTime(byMs: number): void {
    for (const fault of [...this.#active.values()]) {
      if (fault.endMs !== null) this.#note(this.#begin({ ...fault, endMs: fault.endMs + byMs }));
    }
    for (const impaired of this.#impaired.values()) if (impaired.down) impaired.noticeSilence(0);
  }

  /** Throws an InputError if the target is unknown, or is real hardware. */
  inject(given: Fault, by: string, forMs?: number): InjectedFault {
    const { nowMs } = this.#uses.scheduler;
    const fault = checkedFault(this.#uses.loaded, given);
    const hello = this.#linkOf(fault)?.adapter?.hello;
    if (deviceEffectOf(fault) && hello && !hello.simulated) {
      throw new InputError(
        `${fault.target} is real hardware (${hello.driver}), which cannot act out ${fault.fault}.`,
      );
    }
    const endMs = forMs === undefined ? null : nowMs + forMs;
    const injected = this.#begin({ id: ++this.#lastId, fault, by, startMs: nowMs, endMs, active: true });
    this.#note(injected);
    this.#apply(fault);
    return injected;
  }

  clear(id: number): InjectedFault {
    const injected = this.#active.get(id);
    if (!injected) throw new InputError(`No fault with the id ${id} is active.`);
    const ended = { ...injected, endMs: this.#uses.scheduler.nowMs, active: false };
    this.#active.delete(id);
    this.#note(ended);
    this.#apply(injected.fault);
    return ended;
  }

  /** Mends every link without ending its fault, so that the mute at shutdown reaches each payload. */
  restoreLinks(): void {
    for (const impaired of this.#impaired.values()) impaired.setFaults([]);
  }

  #begin(fault: InjectedFault): InjectedFault {
    this.#active.set(fault.id, fault);
    if (fault.endMs !== null) {
      this.#uses.scheduler.at(fault.endMs, () => this.#active.has(fault.id) && this.clear(fault.id));
    }
    return fault;
  }

  #note(fault: InjectedFault): void {
    this.#uses.log.note({ type: "fault", fault });
  }

  #linkOf({ fault, target }: Fault): DeviceLink | undefined {
    const { hub } = this.#uses;
    const kinds = FAULT_KINDS[fault].targets;
    if (kinds.includes("link")) return undefined;
    return (kinds.includes("satellite") && hub.find("payload", target)) || hub.find("earth-station", target);
  }

  #faultsOn(link: DeviceLink): Fault[] {
    return [...this.#active.values()]
      .map(({ fault }) => fault)
      .filter((fault) => this.#linkOf(fault) === link);
  }

  #apply(changed: Fault, noticeMs = this.#uses.loaded.scene.switching.timeoutS * SECOND_MS): void {
    const { seed, hub, crosslinks, scheduler } = this.#uses;
    const link = this.#linkOf(changed);
    if (!link) {
      const down = [...this.#active.values()].some(
        ({ fault }) => fault.fault === changed.fault && fault.target === changed.target,
      );
      crosslinks.set(changed.target, !down);
    } else if (deviceEffectOf(changed)) {
      this.#tellDevice(link);
    } else {
      const impaired = this.#impaired.get(link) ?? new ImpairedLink(link, seed, hub, scheduler);
      this.#impaired.set(link, impaired);
      impaired.setFaults(this.#faultsOn(link), noticeMs);
    }
  }

  #tellDevice(link: DeviceLink): void {
    if (!link.adapter?.hello.simulated) return;
    const faults: DeviceFaults = Object.assign(
      { ...NO_DEVICE_FAULTS },
      ...this.#faultsOn(link).map(deviceEffectOf),
    );
    this.#uses.hub.sendUnimpaired(link, { type: "faults", faults });
  }
}
