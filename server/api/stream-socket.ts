import { WebSocket } from "ws";
import { parseOrExplain } from "../../shared/input/explain.ts";
import { messageOf } from "../../shared/input/input-error.ts";
import type { Resume } from "../../shared/protocol/viewer.ts";
import type { Feed } from "../engine/feed.ts";
import { catchUp, resumeSchema } from "./catch-up.ts";
import { stateOf } from "./state.ts";

/** With more than this unsent, a client gets no state frames. */
const CONFLATE_BYTES = 64 * 1024;
/** With more than this unsent, it is disconnected, and can resume. */
const DISCONNECT_BYTES = 4 * 1024 * 1024;
const POLICY_VIOLATION = 1008;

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
  readonly #feed: Feed;
  readonly #live = new Set<WebSocket>();

  constructor(feed: Feed) {
    this.#feed = feed;
    feed.events$.subscribe((events) => {
      if (this.#live.size === 0) return;
      const texts = events.map((event) => JSON.stringify(event));
      for (const socket of this.#live) {
        if (socket.bufferedAmount > DISCONNECT_BYTES) socket.terminate();
        else for (const text of texts) socket.send(text);
      }
    });
    feed.frames$.subscribe(({ lagMs, ticksPerSample }) => {
      if (this.#live.size === 0) return;
      const text = JSON.stringify({ type: "state", ...stateOf(feed), lagMs, ticksPerSample });
      for (const socket of this.#live) if (socket.bufferedAmount <= CONFLATE_BYTES) socket.send(text);
    });
  }

  serve(socket: WebSocket, query: URLSearchParams): void {
    const complain = (message: string): void => socket.send(JSON.stringify({ type: "error", message }));
    let resume: Resume;
    try {
      resume = resumeIn(query);
    } catch (error) {
      complain(messageOf(error));
      socket.close(POLICY_VIOLATION);
      return;
    }
    socket.on("close", () => this.#live.delete(socket));
    socket.on("message", () => {
      if (socket.bufferedAmount > DISCONNECT_BYTES) socket.terminate();
      else complain("/v1/stream is read-only. Send requests by HTTP, such as POST /v1/clock.");
    });
    catchUp(
      this.#feed,
      {
        snapshot: (snapshot) => socket.send(JSON.stringify(snapshot)),
        page: (events, sent) => {
          for (const event of events.slice(0, -1)) socket.send(JSON.stringify(event));
          socket.send(JSON.stringify(events.at(-1)), (error) => error || setImmediate(sent));
        },
        goLive: () => socket.readyState === WebSocket.OPEN && this.#live.add(socket),
        disconnect: () => socket.terminate(),
      },
      resume,
      0,
    );
  }
}
