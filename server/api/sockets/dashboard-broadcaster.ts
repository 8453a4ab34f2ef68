import type { Server, Socket } from "socket.io";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { ToDashboard } from "../../../shared/protocol/viewer.ts";
import { PULSE_MS } from "../../runs/live/pacer.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import type { Caller } from "../access/access-control.ts";
import { MAX_UNSENT_BYTES } from "../access/limits.ts";

type Nothing = Record<string, never>;
export type Dashboard = Socket<Nothing, ToDashboard, Nothing, { caller: Caller }>;
export type DashboardServer = Server<Nothing, ToDashboard, Nothing, { caller: Caller }>;

/** Rooms: those that get events as they happen, and those of them that read fast enough for frames. */
const LIVE = "live";
const KEEPING_UP = "keeping-up";
const CONFLATE_PACKETS = 20;

/** Simulation.IO queues packets here while its transport is busy. It has no public count of them. */
export function backlogOf(socket: Dashboard): readonly { data?: { length: number } }[] {
  return (socket.conn as unknown as { writeBuffer: { data?: { length: number } }[] }).writeBuffer;
}

export function hasStoppedReading(socket: Dashboard): boolean {
  return backlogOf(socket).reduce((bytes, { data }) => bytes + (data?.length ?? 0), 0) > MAX_UNSENT_BYTES;
}

/** Closing politely would wait for the client, and hold all that it has not read for as long. */
export function cutOff({ transport }: Dashboard["conn"]): void {
  const { socket } = transport as { socket?: { terminate(): void } };
  if (socket) socket.terminate();
  else transport.emit("close");
}

/**
 * Sends a feed to the dashboards that are up to date. A slow one loses frames and never events. A dashboard shows
 * events with the next frame, so they go together, and a busy run costs no more writes than a quiet one.
 */
export class DashboardBroadcaster {
  readonly #io: DashboardServer;
  #events: RunEvent[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(io: DashboardServer, feed: Feed) {
    this.#io = io;
    feed.resets$.subscribe(() => this.flush());
    feed.events$.subscribe((events) => {
      for (const event of events) this.#events.push(event);
      this.#timer ??= setTimeout(() => this.flush(), 2 * PULSE_MS).unref();
    });
    feed.readings$.subscribe((readings) => io.to(KEEPING_UP).emit("readings", readings));
    feed.frames$.subscribe((frame) => {
      this.#review();
      this.flush();
      io.to(KEEPING_UP).emit("frame", frame);
    });
  }

  setLive(socket: Dashboard, live: boolean): void {
    // One that has just caught up has the waiting events already.
    if (live) this.flush();
    for (const room of [LIVE, KEEPING_UP]) void (live ? socket.join(room) : socket.leave(room));
  }

  /** Sends the events that are waiting for a frame. */
  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#events.length > 0) this.#io.to(LIVE).emit("events", this.#events.splice(0));
  }

  #review(): void {
    for (const socket of this.#io.sockets.sockets.values()) {
      const backlog = backlogOf(socket).length;
      if (backlog === 0) {
        if (!socket.rooms.has(KEEPING_UP) && socket.rooms.has(LIVE)) socket.join(KEEPING_UP);
      } else if (hasStoppedReading(socket)) cutOff(socket.conn);
      else if (backlog > CONFLATE_PACKETS) socket.leave(KEEPING_UP);
    }
  }
}
