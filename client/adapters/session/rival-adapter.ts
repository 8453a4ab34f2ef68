import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Snapshot } from "../../../shared/protocol/viewer.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { ConnectOptions } from "./connect.ts";
import { socketUrl } from "./server-address.ts";

/** A device that was left on stays on for this long when the server does not answer. */
const ANSWER_TIMEOUT_MS = 2000;
/** The server may take a moment to show that an adapter which has just died is gone. */
const SECOND_LOOK_MS = 500;

/** False also if the server cannot be asked. */
async function hasAdapter(kind: DeviceKind, { server, id, token }: ConnectOptions): Promise<boolean> {
  const socket = new WebSocket(socketUrl(server, "/v1/stream"), {
    headers: token ? { authorization: `Bearer ${token}` } : {},
  }).on("error", () => {});
  try {
    const [data] = await once(socket, "message", { signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) });
    const { board }: Snapshot = JSON.parse(String(data));
    return board.adapters.some(
      (each) => each.kind === kind && each.id === id && each.connected && !each.builtIn,
    );
  } catch {
    return false;
  } finally {
    socket.terminate();
  }
}

/**
 * Throws if the server would refuse this adapter because it has another. A `hello` would tell too late: hardware is
 * switched off and read before it is claimed, and it may be the very hardware that the other adapter has keyed.
 */
export async function refuseIfTaken(kind: DeviceKind, options: ConnectOptions): Promise<void> {
  if (!(await hasAdapter(kind, options))) return;
  await sleep(SECOND_LOOK_MS);
  if (!(await hasAdapter(kind, options))) return;
  throw new InputError(
    `${options.server}: another adapter has ${kind} ${options.id}. Stop that one first. Nothing was sent to the device.`,
  );
}
