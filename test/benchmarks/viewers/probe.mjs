// Loaded into a server. When asked, it tells how its monotonic clock stands to the machine's, and weighs its memory.
import { machineMs } from "./machine-clock.mjs";

process.on("disconnect", () => process.exit());
process.on("message", () => {
  // From the reading that was interrupted least.
  const aheadMs = Math.max(...Array.from({ length: 100 }, () => performance.now() - machineMs()));
  globalThis.gc();
  process.send({ aheadMs, memory: process.memoryUsage() });
});
