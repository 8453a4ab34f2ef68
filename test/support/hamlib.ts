import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { createInterface } from "node:readline";
import { expect } from "vitest";
import { needProgram } from "./needs.ts";
import { startProgram } from "./serve.ts";

/** Use as `describe.skipIf(!hasHamlib)`. */
export const hasHamlib = Boolean(needProgram("rotctld") && needProgram("rigctld"));

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Asks over a connection of its own, in Hamlib's plain form. */
async function ask(port: number, command: string, lines: number): Promise<string[]> {
  const socket = connect(port, "127.0.0.1");
  try {
    await once(socket, "connect");
    socket.write(`${command}\n`);
    const answer: string[] = [];
    for await (const line of createInterface({ input: socket })) if (answer.push(line) === lines) break;
    return answer;
  } finally {
    socket.destroy();
  }
}

/** Hamlib's daemon for a model, for the length of the present test. Model 1 is the dummy. */
export async function startDaemon(program: "rigctld" | "rotctld", model: number, args: string[]) {
  const port = await freePort();
  const launch = async (flags: string[]) => {
    const started = startProgram(program, ["-m", `${model}`, "-T", "127.0.0.1", "-t", `${port}`, ...flags]);
    await expect.poll(() => ask(port, "\\dump_state", 1)).toHaveLength(1);
    return started;
  };
  let daemon = await launch(args);
  return {
    address: `127.0.0.1:${port}`,
    endpoint: { host: "127.0.0.1", port, timeoutMs: 5000 },
    ask: (command: string, lines = 1) => ask(port, command, lines),
    signal: (signal: NodeJS.Signals) => daemon.child.kill(signal),
    kill: () => daemon.stop("SIGKILL"),
    async restart(...newArgs: string[]) {
      daemon = await launch(newArgs.length > 0 ? newArgs : args);
    },
  };
}

/** Debian's dummy rotator, for the length of the present test. */
export async function dummyRotator(...args: string[]) {
  const dummy = await startDaemon("rotctld", 1, args);
  const position = async () => {
    const [azimuthDeg = Number.NaN, elevationDeg = Number.NaN] = (await dummy.ask("p", 2)).map(Number);
    return { azimuthDeg, elevationDeg };
  };
  return { ...dummy, position };
}

/** Debian's dummy radio, for the length of the present test. */
export async function dummyRadio(args = ["-P", "RIG"]) {
  const dummy = await startDaemon("rigctld", 1, args);
  const read = async (command: string) => Number((await dummy.ask(command))[0]);
  return { ...dummy, read, ptt: () => read("t") };
}
