// Real Socket.IO clients. For each order it connects them, listens, and sends back how old each frame was on arrival.
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client";
import { machineMs } from "./machine-clock.mjs";

const SETTLING_MS = 3000;

process.on("disconnect", () => process.exit());
process.on("message", async ({ url, clock, count, seconds }) => {
  const agesMs = [];
  const sockets = Array.from({ length: count }, () => io(url, { transports: ["websocket"], forceNew: true }));
  await Promise.all(sockets.map((socket) => new Promise((resolve) => socket.once("frame", resolve))));
  await sleep(SETTLING_MS);
  const fromMs = machineMs();
  for (const socket of sockets)
    socket.on("frame", ({ timeMs }) =>
      agesMs.push(machineMs() - clock.atMs - (timeMs - clock.timeMs) / clock.rate),
    );
  await sleep(seconds * 1000);
  const toMs = machineMs();
  for (const socket of sockets) socket.close();
  process.send({ agesMs, fromMs, toMs });
});
