import type { Frame, Readings } from "../../../shared/protocol/frame.ts";
import type { Snapshot } from "../../../shared/protocol/viewer.ts";

// What a server keeps in Redis. An upload is one run as one server process publishes it, under a random id.

/** Names the one server that may publish in this database, and expires soon after it has gone. */
export const PUBLISHER_KEY = "loopkeeper:publisher";
/** A short stream of `PublishedFrame`s. */
export const PULSES_KEY = "loopkeeper:pulses";

/** A stream of lists of events. An entry's id is the sequence number of its last event. */
export function eventsKey(upload: string): string {
  return `loopkeeper:events:${upload}`;
}

/** A `Checkpoint`, recent enough that the stream has every event after it. */
export function checkpointKey(upload: string): string {
  return `loopkeeper:checkpoint:${upload}`;
}

/** How many of a run's latest events Redis and each relay hold. */
export const KEPT_EVENTS = 100_000;

/** Each entry of either stream has one field, which holds JSON. */
export type StreamEntry = [id: string, fields: [name: string, json: string]];

export type Checkpoint = Pick<Snapshot, "run" | "scene" | "source" | "board">;

/** A frame. The upload's stream has every event up to `seq` by the time that it is sent. */
export interface PublishedFrame {
  readonly protocol: number;
  /** The upload's id. Servers and relays of different releases share this name. */
  readonly edition: string;
  readonly seq: number;
  readonly frame: Frame;
  readonly readings?: Readings | undefined;
}
