import type { WebSocket } from "ws";
import { parseOrExplain } from "../../shared/input/explain.ts";
import { InputError, messageOf } from "../../shared/input/input-error.ts";
import { type FromAdapter, fromAdapterSchema, type ToAdapter } from "../../shared/protocol/adapter.ts";
import type { Engine } from "../engine/engine.ts";

const HELLO_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 1000;
/** An adapter with this much unsent has stopped reading. */
const DISCONNECT_BYTES = 4 * 1024 * 1024;

function parse(text: string): FromAdapter {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`adapter message: it is not JSON (${messageOf(error)}).`);
  }
  return parseOrExplain(fromAdapterSchema, data, "adapter message");
}

/** `/v1/adapter`: the adapter protocol, one JSON message per frame. */
export function serveAdapter(socket: WebSocket, engine: Engine, builtIn: boolean): void {
  function send(message: ToAdapter): void {
    if (socket.bufferedAmount > DISCONNECT_BYTES) socket.terminate();
    else socket.send(JSON.stringify(message));
  }
  function close(): void {
    socket.close();
    setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS).unref();
  }
  const admission = engine.accept({ builtIn, send, close });
  const helloTimer = setTimeout(() => {
    if (admission.admitted) return;
    send({ type: "bye", reason: `no "hello" came within ${HELLO_TIMEOUT_MS / 1000} s.`, retry: true });
    close();
  }, HELLO_TIMEOUT_MS).unref();
  socket.on("message", (data) => {
    try {
      admission.receive(parse(String(data)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      send({ type: "error", message: error.message });
    }
  });
  socket.on("close", () => {
    clearTimeout(helloTimer);
    admission.closed();
  });
}
