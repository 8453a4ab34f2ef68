import { z } from "zod";
import { FAULT_KINDS, faultSchema } from "../../../shared/protocol/faults.ts";
import { type LoadedScene, namesOf } from "../../../shared/protocol/targets.ts";
import { targetIn } from "../configs/targets.ts";
import type { Document } from "../files/document.ts";
import type { FaultRate } from "./scenario.ts";
import { rateShape } from "./scenario-schema.ts";
import { parseDuration } from "./times.ts";

/** For a scenario that states none. They are round figures to try a design with, and come from no flown fleet. */
const DEFAULT_RATES = [
  { fault: "satellite-failed", perDay: 0.005, for: "6h" },
  { fault: "transmitter-fails-to-start", perDay: 0.005, for: "6h" },
  { fault: "transmitter-starts-late", perDay: 0.02, for: "6h" },
  { fault: "commands-lost", perDay: 0.02, for: "1h" },
  { fault: "adapter-link-down", perDay: 0.02, for: "10m" },
  { fault: "gateway-down", perDay: 0.02, for: "1h" },
  { fault: "inter-loop-link-down", perDay: 0.02, for: "30m" },
  { fault: "antenna-stalled", perDay: 0.01, for: "1h" },
];

export function readRates(
  document: Document,
  stated: readonly unknown[] | undefined,
  loaded: LoadedScene,
): FaultRate[] {
  return (stated ?? DEFAULT_RATES).flatMap((data, index) => {
    const { target, perDay, for: lasts, ...rest } = z.looseObject(rateShape).parse(data);
    const fault = faultSchema.parse({ ...rest, target: "any" });
    const kinds = FAULT_KINDS[fault.fault].targets;
    const meanMs = document.at(["rates", index, "for"], () => parseDuration(lasts));
    const targets =
      target === undefined
        ? kinds.flatMap((kind) => namesOf(loaded, kind))
        : [document.at(["rates", index, "target"], () => targetIn(loaded, kinds, target))];
    if (targets.length > 0) return { fault, targets, perDay, meanMs };
    if (stated)
      throw document.errorAt(["rates", index], `the config has no ${kinds.join(" or ")} for ${fault.fault}.`);
    return [];
  });
}
