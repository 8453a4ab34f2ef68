import { type Served, startLoopkeeper } from "./serve.ts";
import { type Json, openSocket } from "./sockets.ts";

/** On `n4`, L1 goes from S3 to S2 at this instant. */
export const HANDOVER = "2026-01-01T02:59:30.511Z";

export function beforeHandover(seconds: number): string {
  return new Date(Date.parse(HANDOVER) - seconds * 1000).toISOString();
}

/** Starts `loopkeeper adapter` for the length of the present test, and waits until it has its device. */
export async function startAdapter(server: Served, kind: string, id: string, ...flags: string[]) {
  const stream = await openSocket(server.url, "/v1/stream");
  const adapter = startLoopkeeper(["adapter", kind, "--server", server.url, "--id", id, ...flags]);
  const attached = ({ type, id: device, builtIn }: Json) => type === "adapter" && device === id && !builtIn;
  await Promise.all([adapter.printed(/Connected to/), stream.next(attached)]);
  stream.socket.terminate();
  return adapter;
}

/** Follows a server's events, and answers what a test of hardware asks of them. */
export async function watch(server: Served) {
  const stream = await openSocket(server.url, "/v1/stream");
  const latest = (test: (event: Json) => boolean) => stream.messages.findLast(test);
  return {
    ...stream,
    fault: (id: string) => latest((event) => event.type === "adapter" && event.id === id)?.fault,
    antenna: (station: string, loop: string) =>
      latest((event) => event.type === "antenna" && event.station === station && event.loop === loop)?.state,
    alarmed: (id: string) => latest((event) => event.type === "alarm" && event.id === id)?.active ?? false,
  };
}

/** What `loopkeeper look` says of a loop on `n4`. */
export async function lookOf(site: string, loop: string, time: string) {
  const look = startLoopkeeper(["look", "n4", "--site", site, "--at", time, "--json"]);
  await look.exited();
  return JSON.parse(look.output()).find((row: Json) => row.loop === loop);
}
