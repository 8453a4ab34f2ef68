import { io, type Socket } from "socket.io-client";
import type { ClockRequestInput } from "../../../shared/protocol/clock-request.ts";
import type { FromDashboard, Reply, ToDashboard } from "../../../shared/protocol/viewer.ts";
import type { Feed } from "./feed.ts";

const RETRY_MS = 500;
const REPLY_TIMEOUT_MS = 10_000;

export type RequestClock = (request: ClockRequestInput) => Promise<Reply>;

/** Keeps `feed` supplied from the server that served the page, for as long as the page is open. */
export function connect(feed: Feed): RequestClock {
  const socket: Socket<ToDashboard, FromDashboard> = io({
    transports: ["websocket"],
    auth: (send) => send(feed.resume),
    reconnectionDelay: RETRY_MS,
    reconnectionDelayMax: 4 * RETRY_MS,
  });

  function lose(): void {
    feed.takeDisconnect();
    // Socket.IO does not retry by itself when it was the server that hung up.
    if (!socket.active) setTimeout(() => socket.connect(), RETRY_MS);
  }

  socket.on("snapshot", (snapshot) => feed.takeSnapshot(snapshot));
  socket.on("events", (events) => feed.takeEvents(events));
  socket.on("frame", (frame) => feed.takeFrame(frame));
  socket.on("readings", (readings) => feed.takeReadings(readings));
  socket.on("disconnect", lose);
  socket.on("connect_error", lose);

  return async (request) => {
    // Socket.IO would keep the request, and move the clock whenever the server came back.
    if (!socket.connected) return { ok: false, error: "The server is not connected." };
    try {
      return await socket.timeout(REPLY_TIMEOUT_MS).emitWithAck("clock", request);
    } catch {
      return { ok: false, error: "The server did not answer. Check the clock before you try again." };
    }
  };
}
