import { Subject } from "rxjs";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import type { AttachedAdapter, DeviceLink, DeviceMessage, Impairment, Order, Report } from "./device-link.ts";
import { Inbox } from "./inbox.ts";

/** The hub's own, writable side of a `DeviceLink`. */
export class LinkState implements DeviceLink {
  readonly kind: DeviceKind;
  readonly id: string;
  readonly label: string;
  /** The messages of one instant are handed on in this order of devices, never in their order of arrival. */
  readonly order: number;
  readonly inbox = new Inbox();
  readonly messages$ = new Subject<DeviceMessage>();
  readonly unimpairedMessages$ = new Subject<DeviceMessage>();
  adapter: AttachedAdapter | undefined;
  claimed = false;
  transmits: boolean;
  connected = false;
  lostBecause: string | undefined;
  fault: string | null = null;
  impairment: Impairment | undefined;
  lastOrder: Order | undefined;
  lastReport: Report | undefined;
  /** Its adapter still gives the reading of this time, since the device has not answered for another. */
  staleSinceMs: number | undefined;
  timing: DeviceLink["timing"] = {};
  /** The time up to which the adapter has been asked to report. */
  advancedMs = -Infinity;
  /** Its adapter has taken it from a model in this era, so there is no earlier time in which it was unknown. */
  takenOver = false;
  /** The `advance` that it has not answered yet. */
  pending: { id: number; pulses: number; awaited: boolean } | undefined;
  wake: TaskHandle | undefined;
  silentPulses = 0;
  /** The next `advance` asks for a report, whether or not anything has changed. */
  wantReport = false;

  constructor({ kind, id }: Pick<DeviceLink, "kind" | "id">, order: number) {
    this.kind = kind;
    this.id = id;
    this.label = `${kind} ${id}`;
    this.transmits = kind === "payload";
    this.order = order;
  }
}
