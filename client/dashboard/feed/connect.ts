import { io, type Socket } from "socket.io-client";
import type { BodyOf, RequestName, Results } from "../../../shared/protocol/requests.ts";
import type { Reply, ToDashboard } from "../../../shared/protocol/viewer.ts";
import { token } from "../access/identity.ts";
import type { Feed } from "./feed.ts";

const RETRY_MS = 500;
const REPLY_TIMEOUT_MS = 10_000;
/** These run a scenario or read a whole journal before they answer. */
const SLOW: readonly RequestName[] = ["debrief", "branch", "open-replay", "load-scenario"];
const SLOW_REPLY_TIMEOUT_MS = 120_000;

export type Ask = <Name extends RequestName>(name: Name, body: BodyOf<Name>) => Promise<Reply<Results[Name]>>;

/** Keeps `feed` supplied from the server that served the page, for as long as the page is open. */
export function connect(feed: Feed): Ask {
  const socket: Socket<
    ToDashboard,
    Record<string, (body: unknown, reply: (reply: never) => void) => void>
  > = io({
    autoConnect: false,
    transports: ["websocket"],
    auth: (send) => send({ ...feed.resume, token: token.peek() || undefined }),
    reconnectionDelay: RETRY_MS,
    reconnectionDelayMax: 4 * RETRY_MS,
  });

  function lose(): void {
    feed.takeDisconnect();
    // Socket.IO does not retry by itself when it was the server that hung up.
    if (!socket.active) setTimeout(() => socket.active || socket.connect(), RETRY_MS);
  }

  /** A board that has missed something must not go on being shown as current. */
  function guarded(take: () => void): void {
    try {
      take();
    } catch (error) {
      console.error(error);
      feed.takeFailure();
    }
  }

  socket.on("snapshot", (snapshot) => guarded(() => feed.takeSnapshot(snapshot)));
  socket.on("events", (events) => guarded(() => feed.takeEvents(events)));
  socket.on("frame", (frame) => feed.takeFrame(frame));
  socket.on("readings", (readings) => feed.takeReadings(readings));
  socket.on("disconnect", (reason) => reason === "io client disconnect" || lose());
  socket.on("connect_error", (error: Error & { data?: { code?: string } }) =>
    error.data?.code === "unauthorized" ? feed.takeRefusal() : lose(),
  );
  token.subscribe(() => {
    socket.disconnect();
    feed.takeConnecting();
    socket.connect();
  });

  return async (name, body) => {
    // Socket.IO would keep the request, and carry it out whenever the server came back.
    if (!socket.connected) return { ok: false, error: "The server is not connected." };
    try {
      const timeoutMs = SLOW.includes(name) ? SLOW_REPLY_TIMEOUT_MS : REPLY_TIMEOUT_MS;
      return await socket.timeout(timeoutMs).emitWithAck(name as string, body);
    } catch {
      return { ok: false, error: "The server did not answer. Check what it did before you try again." };
    }
  };
}
