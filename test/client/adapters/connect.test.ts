import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { connect, Payload, type Transmitter } from "../../../client/adapters/library.ts";
import { simulatedController } from "../../../client/adapters/simulated.ts";
import { beforeHandover, watch } from "../../support/adapters.ts";
import { serve } from "../../support/serve.ts";

it("closes a driver that throws at a switch, and rejects with its error", async () => {
  const server = await serve("n4", "--paused", "--start", beforeHandover(1));
  const events = await watch(server);
  const outputs = { S2: false, S3: false };
  const run = (id: keyof typeof outputs) => {
    const set = (on: boolean) => {
      outputs[id] = true;
      if (on === (id === "S2")) throw new Error(`${id} broke`);
    };
    const transmitter: Transmitter = {
      traits: { driver: "brittle", simulated: false },
      leadMs: 0,
      start: () => {},
      on: () => set(true),
      off: () => set(false),
      status: () => ({ transmitting: outputs[id], fault: null, values: {} }),
      close: async () => {
        outputs[id] = false;
      },
    };
    return connect(new Payload(transmitter), { server: server.url, id }).done.catch(String);
  };
  const ends = Promise.all([run("S2"), run("S3")]);
  await events.next(({ id, driver }) => id === "S2" && driver === "brittle");
  await expect.poll(() => outputs.S3).toBe(true);
  await server.post("clock", { action: "resume" });
  expect(await ends).toEqual(["Error: S2 broke", "Error: S3 broke"]);
  expect(outputs).toEqual({ S2: false, S3: false });
});

/** An adapter that has said hello, and the server's end of its connection. */
async function connected() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const adapter = connect(simulatedController("earth-station"), { server: url, id: "London" });
  const [socket] = await once(server, "connection");
  onTestFinished(() => socket.terminate());
  await once(socket, "message");
  return { adapter, socket };
}

it("has stopped only once the server has heard it leave, so that the next adapter is not refused", async () => {
  const { adapter, socket } = await connected();
  await adapter.stop();
  expect(socket.readyState).not.toBe(WebSocket.OPEN);
});

it("stops even if the server is frozen", async () => {
  const { adapter, socket } = await connected();
  socket.pause();
  await expect(adapter.stop()).resolves.toBeUndefined();
});
