// Payload adapters that stamp each switch with the machine's monotonic clock, which all processes share.
// Arguments: the server's address, then the satellites. It sends the stamps over IPC when it is asked.
import { connect, Payload } from "loopkeeper/adapter";

const [server, ...satellites] = process.argv.slice(2);
const switches = [];
process.on("message", () => process.send({ switches, timeOfDayMs: Date.now() }));
process.on("disconnect", () => process.exit());

for (const id of satellites) {
  let window = null;
  const stamp = (on) => switches.push({ atMs: Number(process.hrtime.bigint()) / 1e6, on, window: window.id });
  const transmitter = {
    traits: { driver: "stamps", simulated: false },
    leadMs: 0,
    start() {},
    on(opened) {
      window = opened;
      stamp(true);
    },
    off() {
      stamp(false);
      window = null;
    },
    status: () => ({ transmitting: window !== null, fault: null, values: {} }),
    async close() {},
  };
  connect(new Payload(transmitter), { server, id });
}
