import type { FromAdapter, Pointing, Telemetry } from "../../../shared/protocol/adapter.ts";
import { isoTime } from "../../../shared/time/units.ts";

function describe(report: Telemetry | Pointing): string {
  const fault = report.fault === null ? "" : ` (${report.fault})`;
  if (report.type === "telemetry") {
    return `Transmitter ${report.transmitting === null ? "unknown" : report.transmitting ? "on" : "off"}${fault}`;
  }
  const busy = report.antennas.filter(({ state }) => state !== "idle");
  return `Antennas: ${busy.map(({ loop, state }) => `${loop} ${state}`).join(", ") || "idle"}${fault}`;
}

/** Writes a line for each change in a device's state, for whoever stands at the bench. */
export function stateLogger(log: (line: string) => void): (message: FromAdapter) => void {
  let last = "";
  return (message) => {
    if (message.type !== "telemetry" && message.type !== "pointing") return;
    const line = describe(message);
    // Before the first anchor there is no simulation time.
    if (line !== last) log(message.anchor === 0 ? line : `${isoTime(message.timeMs)} ${line}`);
    last = line;
  };
}
