// A payload adapter on the library: node payload.mjs http://127.0.0.1:8080 S3
import { connect, Payload } from "loopkeeper/adapter";

let output = false;
let changed = () => {};

// Command your hardware here. Call changed() whenever what you read back from it is new.
function setOutput(on) {
  output = on;
  changed();
}

/** @type {import("loopkeeper/adapter").Transmitter} */
const transmitter = {
  traits: { driver: "payload.mjs", simulated: false, maxRate: 100 },
  leadMs: 0,
  start(_clock, onChange) {
    changed = onChange;
    setOutput(false);
  },
  on: () => setOutput(true),
  off: () => setOutput(false),
  status: () => ({ transmitting: output, fault: null, values: {} }),
  close: async () => setOutput(false),
};

const [server, id] = process.argv.slice(2);
const token = process.env.LOOPKEEPER_TOKEN;
const adapter = connect(new Payload(transmitter), { server, id, token, log: console.log });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) process.on(signal, () => adapter.stop());
await adapter.done;
