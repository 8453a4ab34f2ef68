import type { Hello, Pointing, Telemetry } from "../../../shared/protocol/adapter.ts";
import type { Report } from "./device-link.ts";

/** Whatever a model claims, it is simulated. A real device is measured unless its adapter says otherwise. */
export function creditReport(message: Telemetry | Pointing, { simulated, uplink }: Hello): Report {
  const evidence = simulated ? "simulated" : (message.evidence ?? "measured");
  // An adapter that does not say whether it has an uplink gives its radio's state among the values.
  const ptt = message.type === "pointing" && uplink === undefined ? message.values.ptt : undefined;
  return { ...(ptt !== undefined && { transmitting: ptt !== 0 }), ...message, evidence };
}
