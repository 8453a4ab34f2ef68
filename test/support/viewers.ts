import { io, type ManagerOptions } from "socket.io-client";
import { onTestFinished } from "vitest";
import type { Json } from "./sockets.ts";

/** A Socket.IO client for the length of the present test, once it has its snapshot. It does not reconnect. */
export async function openDashboard(url: string, auth: object = {}, options: Partial<ManagerOptions> = {}) {
  const socket = io(url, {
    transports: ["websocket"],
    reconnection: false,
    forceNew: true,
    auth,
    ...options,
  });
  const got = { snapshots: [] as Json[], events: [] as Json[], frames: [] as Json[], readings: [] as Json[] };
  socket.on("snapshot", (snapshot) => got.snapshots.push(snapshot));
  socket.on("events", (events) => got.events.push(...events));
  socket.on("frame", (frame) => got.frames.push(frame));
  socket.on("readings", (readings) => got.readings.push(readings));
  onTestFinished(() => void socket.close());
  await new Promise((resolve, reject) => socket.once("snapshot", resolve).once("connect_error", reject));
  const ask = (name: string, body?: unknown): Promise<Json> => socket.timeout(60_000).emitWithAck(name, body);
  return { socket, ask, ...got };
}

/** The events among the messages of `/v1/stream`. */
export function eventsIn(messages: Json[]): Json[] {
  return messages.filter(({ seq }) => seq !== undefined);
}

/** Every event in a server's journal. */
export async function journalOf(url: string, run?: string): Promise<Json[]> {
  const events: Json[] = [];
  for (let page: Json = { more: true, next: 0 }; page.more; events.push(...page.events)) {
    const query = `since=${page.next}&limit=10000${run ? `&run=${run}` : ""}`;
    page = await (await fetch(`${url}/v1/events?${query}`)).json();
  }
  return events;
}

/** Each sample of `/metrics`, by its name and labels. */
export async function metricsOf(url: string): Promise<Record<string, number>> {
  const text = await (await fetch(`${url}/metrics`)).text();
  return Object.fromEntries(
    [...text.matchAll(/^([a-z].*) (\S+)$/gm)].map(([, key, value]) => [key, Number(value)]),
  );
}
