import { z } from "zod";

export const evidenceSchema = z
  .enum(["none", "simulated", "commanded", "measured"])
  .describe(
    "measured: read from a real device. commanded: the device cannot be read, so this is only what it was told. " +
      "simulated: a model says so. none: nothing is known.",
  );
export type Evidence = z.infer<typeof evidenceSchema>;

/** Of no readings at all, it is `none`. */
export function weakest(evidence: readonly Evidence[]): Evidence {
  return evidenceSchema.options.find((option) => evidence.includes(option)) ?? "none";
}
