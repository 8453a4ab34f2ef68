import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { TakenReply } from "../../../shared/protocol/adapter.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { ConnectOptions } from "./connect.ts";
import { socketUrl } from "./server-address.ts";

/** A device that was left on stays on for this long when the server does not answer. */
const ANSWER_TIMEOUT_MS = 2000;
/** The server may take a moment to show that an adapter which has just died is gone. */
const SECOND_LOOK_MS = 500;

/** False also if the server cannot be asked. `fetch` is not used, since it refuses some ports. */
async function hasAdapter(kind: DeviceKind, { server, id, token }: ConnectOptions): Promise<boolean> {
  const url = socketUrl(server, "/v1/taken");
  url.protocol = url.protocol.replace("ws", "http");
  try {
    const request = (url.protocol === "https:" ? https : http).get(url, {
      agent: false,
      headers: token ? { authorization: `Bearer ${token}` } : {},
      signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS),
    });
    const [response] = await once(
      request.on("error", () => {}),
      "response",
    );
    const { devices } = (await json(response)) as TakenReply;
    return devices.some((each) => each.kind === kind && each.id === id);
  } catch {
    return false;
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
