import type { WebSocket } from "ws";
import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError, messageOf, refusalOf } from "../../../shared/errors/input-error.ts";
import { type FromAdapter, fromAdapterSchema, type ToAdapter } from "../../../shared/protocol/adapter.ts";
import type { Transport } from "../../simulation/devices/device-link.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { ADAPTER_MESSAGES, MAX_UNSENT_BYTES } from "../access/limits.ts";
import { TokenBucket } from "../access/token-bucket.ts";

const HELLO_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 1000;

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
export function serveAdapter(
  socket: WebSocket,
  simulation: Simulation,
  rights: Pick<Transport, "builtIn" | "devices">,
): void {
  function send(message: ToAdapter): void {
    if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
    else socket.send(JSON.stringify(message));
  }
  function close(): void {
    socket.close();
    setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS).unref();
  }
  const connection = simulation.accept({ ...rights, send, close });
  const helloTimer = setTimeout(() => {
    if (connection.admitted) return;
    send({ type: "bye", reason: `no "hello" came within ${HELLO_TIMEOUT_MS / 1000} s.`, retry: true });
    close();
  }, HELLO_TIMEOUT_MS).unref();
  const bucket = new TokenBucket(ADAPTER_MESSAGES);
  // No report may be dropped, so an adapter that talks too fast is read more slowly.
  function pace(): void {
    const waitMs = rights.builtIn ? 0 : bucket.take(Infinity);
    if (waitMs === 0 || socket.isPaused) return;
    socket.pause();
    setTimeout(() => socket.resume(), waitMs).unref();
  }
  socket.on("ping", () => (socket.bufferedAmount > MAX_UNSENT_BYTES ? socket.terminate() : pace()));
  socket.on("pong", pace);
  socket.on("message", (data) => {
    pace();
    // One that has been refused must not claim a device with a hello that was already on its way.
    if (!connection.admitted && socket.readyState !== socket.OPEN) return;
    try {
      connection.receive(parse(String(data)));
    } catch (error) {
      send({ type: "error", message: refusalOf(error) });
    }
  });
  socket.on("close", () => {
    clearTimeout(helloTimer);
    connection.closed();
  });
}
