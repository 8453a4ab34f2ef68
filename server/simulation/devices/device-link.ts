import type { Observable } from "rxjs";
import type { FromAdapter, Hello, Pointing, Telemetry, ToAdapter } from "../../../shared/protocol/adapter.ts";
import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";

/** A way to send to an adapter: a WebSocket, or a function call. */
export interface Transport {
  readonly builtIn: boolean;
  /** The devices that the adapter may claim, if its token limits them. */
  readonly devices?: readonly string[] | undefined;
  send(message: ToAdapter): void;
  close(): void;
}

export interface AttachedAdapter {
  readonly transport: Transport;
  readonly hello: Hello;
  /** Stepped by the server, rather than running on its own clock. */
  readonly stepped: boolean;
}

export type Order = Extract<ToAdapter, { type: "schedule" | "tracks" }>;

/** A report, with the evidence that the server credits it with. */
export type Report = (Omit<Telemetry, "evidence"> | Omit<Pointing, "evidence">) & {
  readonly evidence: Evidence;
};

/** What the rest of the server learns about a device, in order of simulation time. */
export type DeviceMessage =
  | { readonly type: "attached" }
  /** Without a `reason`, the device awaits an outside adapter. */
  | { readonly type: "lost"; readonly reason?: string }
  /** A report that was dropped before its turn had told of a trip. */
  | { readonly type: "tripped"; readonly report: Report }
  | Extract<FromAdapter, { type: "accepted" | "refused" }>
  | Report;

/** How injected faults affect the messages to and from an adapter. */
export interface Impairment {
  /** Nothing that the adapter says gets through. */
  readonly down: boolean;
  /** Calls `deliver` for an order: at once, later or never. */
  carry(deliver: () => void): void;
}

/** One device as the simulation sees it. This view is read-only: only the `DeviceHub` changes a device's state. */
export interface DeviceLink {
  readonly kind: DeviceKind;
  readonly id: string;
  /** Such as `payload S3`. */
  readonly label: string;
  readonly messages$: Observable<DeviceMessage>;
  /** Also has the messages that an injected fault keeps from the server. Only faults, trips and the score may use it. */
  readonly unimpairedMessages$: Observable<DeviceMessage>;
  readonly adapter: AttachedAdapter | undefined;
  /** An outside adapter has had the device, so the built-in one never gets it back. */
  readonly claimed: boolean;
  /** It is a payload, or a station with a real uplink. */
  readonly transmits: boolean;
  /** This and the next two are what the server knows from `messages$`, which an injected fault can hold back. */
  readonly connected: boolean;
  readonly lostBecause: string | undefined;
  readonly fault: string | null;
  readonly impairment: Impairment | undefined;
  /** The last order that got through to the device in this era. */
  readonly lastOrder: Order | undefined;
  readonly lastReport: Report | undefined;
  readonly timing: { readonly roundTripMs?: number | undefined; readonly uncertaintyMs?: number | undefined };
}

/** No adapter has come since the start, which is no fault for the first few seconds. */
export function awaitsFirstAdapter({ connected, lostBecause }: DeviceLink): boolean {
  return !connected && lostBecause === undefined;
}

/** No adapter has ever had the device, so it has never been given an order. */
export function neverHadAdapter(link: DeviceLink): boolean {
  return !link.claimed && !link.adapter && awaitsFirstAdapter(link);
}

/** While its outside adapter is away, a device is taken to be real. */
export function isHardware({ adapter, claimed }: DeviceLink): boolean {
  return adapter ? !adapter.hello.simulated : claimed;
}
