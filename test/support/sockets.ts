import { once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";

// biome-ignore lint/suspicious/noExplicitAny: tests read whatever JSON arrives
export type Json = any;

/** A plain WebSocket for the length of the present test, with every message that it has received. */
export async function openSocket(url: string, path: string, headers: Record<string, string> = {}) {
  const socket = new WebSocket(`${url.replace("http", "ws")}${path}`, { headers });
  const messages: Json[] = [];
  socket.on("message", (data) => {
    messages.push(JSON.parse(String(data)));
    socket.emit("parsed");
  });
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.on("error", () => {});
  return {
    socket,
    messages,
    send: (message: unknown) => socket.send(JSON.stringify(message)),
    /** The first message, past or future, from position `from` on that passes the test. */
    async next(test: (message: Json) => boolean, from = 0): Promise<Json> {
      for (let index = from; ; index++) {
        while (index >= messages.length)
          await once(socket, "parsed", { signal: AbortSignal.timeout(60_000) });
        if (test(messages[index])) return messages[index];
      }
    },
  };
}
