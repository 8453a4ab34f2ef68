// The guard's process, which `GuardProcess` starts. It ends by itself when it has nothing left to do.
import { Guard } from "./guard.ts";
import { HEARTBEAT, SETUP_VARIABLE } from "./guard-messages.ts";

const guard = new Guard(JSON.parse(process.env[SETUP_VARIABLE] ?? ""));
// It has none of the words by which someone would kill the adapter, as in `pkill -9 -f loopkeeper`.
process.title = "device-guard";
// A service manager signals every process of a service, also just after the adapter has died.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});

function answer(): void {
  guard.heartbeat();
  // Without a callback, an answer to an adapter that has just died would be an uncaught error.
  process.send?.(HEARTBEAT, () => {});
}

// The system closes the channel however the adapter ends, and may have done so while this process was starting.
if (process.connected) {
  process.on("message", answer).on("disconnect", () => void guard.adapterGone());
  answer();
} else void guard.adapterGone();
