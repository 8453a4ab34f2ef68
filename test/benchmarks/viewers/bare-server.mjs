// Socket.IO with its defaults, broadcasting a whole state ten times a second. It is spared working the state out.
import { once } from "node:events";
import { createServer } from "node:http";
import { Server } from "socket.io";
import { machineMs } from "./machine-clock.mjs";

const state = JSON.parse(process.argv[2]);
const server = createServer().listen(0, "127.0.0.1");
const io = new Server(server);
await once(server, "listening");
setInterval(() => io.emit("frame", { ...state, timeMs: machineMs() }), 100);
process.on("disconnect", () => process.exit());
process.send({ url: `http://127.0.0.1:${server.address().port}`, clock: { timeMs: 0, atMs: 0, rate: 1 } });
