// Loaded into a server. When asked, it tells how the server's clock stands to the machine's, and weighs its memory.
import { Clock } from "../../../dist/server/simulation/clock.js";
import { machineMs } from "./machine-clock.mjs";

const { set } = Clock.prototype;
let clock;
Clock.prototype.set = function (...args) {
  clock = this;
  return set.apply(this, args);
};

process.on("disconnect", () => process.exit());
process.on("message", () => {
  // From the reading that was interrupted least.
  const aheadMs = Math.max(...Array.from({ length: 100 }, () => performance.now() - machineMs()));
  const { timeMs, serverMs, rate } = clock.anchor;
  globalThis.gc();
  process.send({ clock: { timeMs, atMs: serverMs - aheadMs, rate }, memory: process.memoryUsage() });
});
