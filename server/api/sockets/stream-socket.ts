import type { WebSocket } from "ws";
import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { messageOf } from "../../../shared/errors/input-error.ts";
import type { Resume } from "../../../shared/protocol/viewer.ts";
import type { Caller } from "../access/access-control.ts";
import { MAX_UNSENT_BYTES } from "../access/limits.ts";
import { stateOf } from "../requests/state.ts";
import { catchUp, resumeSchema, type ViewerDependencies } from "./catch-up.ts";
import { POLICY_VIOLATION } from "./websocket-server.ts";

/** With more than this unsent, a client gets no state frames. */
const CONFLATE_BYTES = 64 * 1024;
const TEXT = { binary: false };

/** Once for all clients, which then share the bytes. */
function encode(message: object): Buffer {
  return Buffer.from(JSON.stringify(message));
}

function send(socket: WebSocket, bytes: Buffer): void {
  if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
  else socket.send(bytes, TEXT);
}

function resumeIn(query: URLSearchParams): Resume {
  const since = query.get("since");
  const given = {
    run: query.get("run") ?? undefined,
    since: since !== null && /^\d+$/.test(since) ? Number(since) : (since ?? undefined),
  };
  return parseOrExplain(resumeSchema, given, "/v1/stream");
}

/** `/v1/stream`: a snapshot, then every event and the state ten times a second, each as one JSON message. */
export class StreamSockets {
  readonly #uses: ViewerDependencies;
  readonly #live = new Set<WebSocket>();

  constructor(dependencies: ViewerDependencies) {
    const { feed } = dependencies;
    this.#uses = dependencies;
    feed.events$.subscribe((events) => {
      if (this.#live.size === 0) return;
      const messages = events.map(encode);
      for (const socket of this.#live) for (const bytes of messages) send(socket, bytes);
    });
    feed.frames$.subscribe(({ lagMs, ticksPerSample }) => {
      if (this.#live.size === 0) return;
      const bytes = encode({ type: "state", ...stateOf(feed), lagMs, ticksPerSample });
      for (const socket of this.#live) if (socket.bufferedAmount <= CONFLATE_BYTES) socket.send(bytes, TEXT);
    });
  }

  serve(socket: WebSocket, query: URLSearchParams, caller: Caller): void {
    const complain = (message: string): void => send(socket, encode({ type: "error", message }));
    let resume: Resume;
    try {
      resume = resumeIn(query);
    } catch (error) {
      complain(messageOf(error));
      socket.close(POLICY_VIOLATION);
      return;
    }
    socket.on("message", () =>
      complain("/v1/stream is read-only. Send requests by HTTP, such as POST /v1/clock."),
    );
    const gone = catchUp(
      this.#uses,
      {
        caller,
        get destroyed(): boolean {
          return socket.readyState !== socket.OPEN;
        },
        snapshot: (snapshot) => send(socket, encode(snapshot)),
        page: (events, sent) => {
          for (const event of events.slice(0, -1)) socket.send(JSON.stringify(event));
          socket.send(JSON.stringify(events.at(-1)), (error) => error || sent());
        },
        setLive: (live) => (live ? this.#live.add(socket) : this.#live.delete(socket)),
        disconnect: () => socket.terminate(),
      },
      resume,
      0,
    );
    socket.on("close", () => {
      gone();
      this.#live.delete(socket);
    });
  }
}
