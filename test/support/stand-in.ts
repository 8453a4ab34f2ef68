import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";

/** A device that speaks in lines, for what no dummy can be made to do. `answer` gives undefined for silence. */
export async function standIn(answer: (command: string) => string | undefined) {
  const sockets = new Set<Socket>();
  const commands: string[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on("error", () => {}));
    createInterface({ input: socket })
      .on("error", () => {})
      .on("line", (command) => {
        commands.push(command);
        const reply = answer(command);
        if (reply !== undefined) socket.write(`${reply}\r\n`);
      });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    server.close();
    cut();
  });
  const { port } = server.address() as AddressInfo;
  return {
    address: `127.0.0.1:${port}`,
    endpoint: { host: "127.0.0.1", port, timeoutMs: 1000 },
    commands,
    cut,
  };
}
