import { io, type Socket } from "socket.io-client";
import type { RequestName } from "../../../shared/protocol/requests.ts";
import type { ToDashboard } from "../../../shared/protocol/viewer.ts";
import { token } from "./identity.ts";
import { Store } from "./store.ts";

const RETRY_MS = 500;
const REPLY_TIMEOUT_MS = 10_000;
/** These run a scenario or read a whole journal before they answer. */
const SLOW: readonly RequestName[] = ["debrief", "branch", "open-replay", "load-scenario"];
const SLOW_REPLY_TIMEOUT_MS = 120_000;

/** Connects to the server that served the page, and keeps the store up to date while the page is open. */
export function connect(): Store {
  const socket: Socket<
    ToDashboard,
    Record<string, (body: unknown, reply: (reply: never) => void) => void>
  > = io({
    autoConnect: false,
    transports: ["websocket"],
    auth: (send) => send({ ...store.resume, token: token.peek() || undefined }),
    reconnectionDelay: RETRY_MS,
    reconnectionDelayMax: 4 * RETRY_MS,
  });

  const store = new Store(async (name, body) => {
    // Socket.IO would keep the request, and carry it out whenever the server came back.
    if (!socket.connected) return { ok: false, error: "The server is not connected." };
    try {
      const timeoutMs = SLOW.includes(name) ? SLOW_REPLY_TIMEOUT_MS : REPLY_TIMEOUT_MS;
      return await socket.timeout(timeoutMs).emitWithAck(name as string, body);
    } catch {
      return { ok: false, error: "The server did not answer. Check what it did before you try again." };
    }
  });

  function lose(): void {
    store.lose("disconnected");
    // Socket.IO does not retry by itself when it was the server that hung up.
    if (!socket.active) setTimeout(() => socket.active || socket.connect(), RETRY_MS);
  }

  /** A board that has missed something must not go on being shown as current. */
  function guarded(receive: () => void): void {
    try {
      receive();
    } catch (error) {
      console.error(error);
      store.lose("failed");
    }
  }

  socket.on("snapshot", (snapshot) => guarded(() => store.receiveSnapshot(snapshot)));
  socket.on("events", (events) => guarded(() => store.receiveEvents(events)));
  socket.on("frame", (frame) => store.receiveFrame(frame));
  socket.on("readings", (readings) => store.receiveReadings(readings));
  socket.on("disconnect", (reason) => reason === "io client disconnect" || lose());
  socket.on("connect_error", (error: Error & { data?: { code?: string } }) =>
    error.data?.code === "unauthorized" ? store.lose("refused") : lose(),
  );
  token.subscribe(() => {
    socket.disconnect();
    store.lose("connecting");
    socket.connect();
  });
  return store;
}
