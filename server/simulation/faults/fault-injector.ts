import { InputError } from "../../../shared/errors/input-error.ts";
import { type DeviceFaults, NO_DEVICE_FAULTS } from "../../../shared/protocol/adapter.ts";
import type { Fault, InjectedFault } from "../../../shared/protocol/faults.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { checkedFault, FAULT_TARGETS } from "../../input/configs/targets.ts";
import type { Context } from "../devices/context.ts";
import type { DeviceLink } from "../devices/device-link.ts";
import type { Crosslinks } from "../routing/crosslinks.ts";
import { ImpairedLink } from "./impaired-link.ts";

/** What a fault changes in its simulated device; nothing, if it lies on the way there. */
function effectOf(fault: Fault): Partial<DeviceFaults> | undefined {
  switch (fault.fault) {
    case "satellite-failed":
    case "gateway-down":
      return { failed: true };
    case "transmitter-stuck-on":
      return { stuckOn: true };
    case "transmitter-fails-to-start":
      return { failsToStart: true };
    case "transmitter-starts-late":
      return { lateMs: Math.round(fault.delayS * SECOND_MS) };
    case "adapter-clock-offset":
      return { clockOffsetMs: Math.round(fault.offsetS * SECOND_MS) };
    case "antenna-stalled":
      return { stalled: true };
    default:
      return undefined;
  }
}

/** Breaks simulated devices and links. Nothing that raises an alarm can see in here. */
export class FaultInjector {
  readonly #context: Context;
  readonly #crosslinks: Crosslinks;
  readonly #seed: number;
  readonly #active = new Map<number, InjectedFault>();
  readonly #impaired = new Map<DeviceLink, ImpairedLink>();
  #lastId = 0;

  constructor(context: Context, crosslinks: Crosslinks, seed: number, earlier: readonly InjectedFault[]) {
    const { hub, timeline } = context;
    this.#context = context;
    this.#crosslinks = crosslinks;
    this.#seed = seed;
    for (const fault of earlier) {
      this.#lastId = Math.max(this.#lastId, fault.id);
      if (fault.active) this.#begin(fault);
    }
    // Links fail only once the devices have the orders again that they had before the restart.
    timeline.job("script", () => {
      for (const { fault } of this.#active.values()) this.#apply(fault, true);
    })();
    for (const link of hub.links) {
      link.heard$.subscribe(
        ({ type }) => type === "attached" && this.#on(link).some(effectOf) && this.#tellDevice(link),
      );
    }
    timeline.jumps$.subscribe((byMs) => {
      for (const fault of [...this.#active.values()]) {
        if (fault.endMs !== null) this.#note(this.#begin({ ...fault, endMs: fault.endMs + byMs }));
      }
    });
  }

  /** Throws an InputError if the target is unknown, or is real hardware. */
  inject(given: Fault, by: string, forMs?: number): InjectedFault {
    const { nowMs } = this.#context.timeline;
    const fault = checkedFault(this.#context, given);
    const hello = this.#linkOf(fault)?.peer?.hello;
    if (effectOf(fault) && hello && !hello.simulated) {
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
    const ended = { ...injected, endMs: this.#context.timeline.nowMs, active: false };
    this.#active.delete(id);
    this.#note(ended);
    this.#apply(injected.fault);
    return ended;
  }

  /** Mends every link without ending its fault, so that the mute at shutdown reaches each payload. */
  standAside(): void {
    for (const impaired of this.#impaired.values()) impaired.suffer([]);
  }

  #begin(fault: InjectedFault): InjectedFault {
    this.#active.set(fault.id, fault);
    if (fault.endMs !== null) {
      this.#context.timeline.at(fault.endMs, () => this.#active.has(fault.id) && this.clear(fault.id));
    }
    return fault;
  }

  #note(fault: InjectedFault): void {
    this.#context.log.note({ type: "fault", fault });
  }

  #linkOf({ fault, target }: Fault): DeviceLink | undefined {
    const { hub } = this.#context;
    const kinds = FAULT_TARGETS[fault];
    if (kinds.includes("link")) return undefined;
    return (kinds.includes("satellite") && hub.find("payload", target)) || hub.find("earth-station", target);
  }

  #on(link: DeviceLink): Fault[] {
    return [...this.#active.values()]
      .map(({ fault }) => fault)
      .filter((fault) => this.#linkOf(fault) === link);
  }

  #apply(changed: Fault, known = false): void {
    const link = this.#linkOf(changed);
    if (!link) {
      const down = [...this.#active.values()].some(
        ({ fault }) => fault.fault === changed.fault && fault.target === changed.target,
      );
      this.#crosslinks.set(changed.target, !down);
    } else if (effectOf(changed)) {
      this.#tellDevice(link);
    } else {
      const impaired = this.#impaired.get(link) ?? new ImpairedLink(this.#context, link, this.#seed);
      this.#impaired.set(link, impaired);
      link.impairment = impaired;
      impaired.suffer(this.#on(link), known);
    }
  }

  #tellDevice(link: DeviceLink): void {
    if (!link.peer?.hello.simulated) return;
    const faults: DeviceFaults = Object.assign({ ...NO_DEVICE_FAULTS }, ...this.#on(link).map(effectOf));
    this.#context.hub.sendUnimpaired(link, { type: "faults", faults });
  }
}
