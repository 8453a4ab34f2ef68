import type { Board } from "./board.ts";
import type { RunEvent } from "./events.ts";
import type { Frame, Readings } from "./frame.ts";
import type { RequestName, Role } from "./requests.ts";
import type { Scene } from "./scene.ts";

/** Where a viewer left off. It is sent as Socket.IO's `auth`, or in the query of `/v1/stream`. */
export interface Resume {
  readonly run?: string;
  readonly since?: number;
}

/** What a run is. Without either field it is a free run: live if its clock is locked, or else a rehearsal. */
export interface Source {
  readonly scenario?: { name: string; description: string; startMs: number; endMs: number };
  /** A recorded run. `jump` seeks within this span, and nothing can be commanded. */
  readonly replay?: { startMs: number; endMs: number };
}

/** The first message on every connection, and again when the run is replaced or a replay seeks. Events after `board.seq` follow it, none missing or doubled. */
export interface Snapshot {
  readonly type: "snapshot";
  readonly protocol: number;
  /** Sequence numbers count within one run. */
  readonly run: string;
  /** Its orbits may be an excerpt. The request `orbits` gives the one for another day. */
  readonly scene: Scene;
  readonly source: Source;
  /** `name` is that of the viewer's token, or null where none is needed. */
  readonly user: { name: string | null; role: Role };
  /** The requests that this viewer may make of this run. */
  readonly may: readonly RequestName[];
  readonly board: Board;
  readonly frame: Frame;
  /** True when the events between the viewer's `since` and `board.seq` are all being sent to it. */
  readonly resumed: boolean;
}

export type Reply<Result = unknown> =
  { readonly ok: true; readonly result: Result } | { readonly ok: false; readonly error: string };

/** What the server emits to a dashboard over Socket.IO. */
export interface ToDashboard {
  snapshot(snapshot: Snapshot): void;
  /**
   * In order. The first batches after a snapshot are history, up to `board.seq`, which the board already
   * holds: what a resuming viewer missed, or the latest events for a new one.
   */
  events(events: readonly RunEvent[]): void;
  frame(frame: Frame): void;
  readings(readings: Readings): void;
}
