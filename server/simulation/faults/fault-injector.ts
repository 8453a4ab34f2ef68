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
  /** Whether a device is muted, has tripped or is stood down. */
  readonly isHeld: (link: DeviceLink) => boolean;
}

/** Why a fault would have no effect on a device, if it would have none. */
function inabilityOf({ id, adapter }: DeviceLink, fault: Fault): string | undefined {
  if (!deviceEffectOf(fault)) return undefined;
  if (!adapter) return `${id} has no adapter to act out ${fault.fault}.`;
  const { simulated, actsOutFaults = simulated, driver } = adapter.hello;
  if (simulated && actsOutFaults) return undefined;
  return `${id} is ${simulated ? "a model" : "real hardware"} (${driver}), which cannot act out ${fault.fault}.`;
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
    // No order may cross a link that was down. An inter-loop link's state is an event, and waits for the start.
    const applyWhere = (onDevice: boolean): void => {
      for (const { fault } of this.#active.values())
        if (Boolean(this.#linkOf(fault)) === onDevice) this.#apply(fault, 0);
    };
    applyWhere(true);
    scheduler.job("script", () => applyWhere(false))();
    for (const link of hub.links)
      link.unimpairedMessages$.subscribe(({ type }) => type === "attached" && this.#attached(link));
    hub.welcomes$.subscribe((link) => this.#restoreOrders(link));
  }

  /** Takes a fault's beginning or end from a journal. */
  reenact(recorded: InjectedFault): void {
    this.#lastId = Math.max(this.#lastId, recorded.id);
    if (!recorded.active && this.#active.has(recorded.id)) this.clear(recorded.id);
    if (!recorded.active || this.#active.has(recorded.id)) return;
    this.#note(this.#begin(recorded));
    this.#apply(recorded.fault);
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
    const link = this.#linkOf(fault);
    const inability = link && inabilityOf(link, fault);
    if (inability && link.adapter) throw new InputError(inability);
    if (inability) this.#uses.log.note({ type: "problem", problem: inability });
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

  #attached(link: DeviceLink): void {
    const { log } = this.#uses;
    for (const { id, fault } of [...this.#active.values()]) {
      const problem = this.#linkOf(fault) === link && link.adapter && inabilityOf(link, fault);
      if (!problem) continue;
      log.note({ type: "problem", problem });
      this.clear(id);
    }
    if (this.#faultsOn(link).some(deviceEffectOf)) this.#tellDevice(link);
  }

  /** New orders may not get through to a new adapter, and the device still has those that it had accepted. */
  #restoreOrders(link: DeviceLink): void {
    const { hub, isHeld } = this.#uses;
    const { lastOrder } = link;
    const impaired = this.#faultsOn(link).some((fault) => !deviceEffectOf(fault));
    if (impaired && lastOrder && !isHeld(link)) hub.sendUnimpaired(link, lastOrder);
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
