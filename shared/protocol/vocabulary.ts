import { z } from "zod";

export const deviceKindSchema = z.enum(["payload", "earth-station"]);
export type DeviceKind = z.infer<typeof deviceKindSchema>;

/** A window goes sent → accepted → executed → verified (seen on) → completed (seen off), or ends early. One that the interlock has `refused` is never sent. */
export const stageSchema = z.enum([
  "sent",
  "accepted",
  "executed",
  "verified",
  "completed",
  "failed",
  "timed-out",
  "cancelled",
  "refused",
]);
export type Stage = z.infer<typeof stageSchema>;

export const antennaStateSchema = z
  .enum(["idle", "off-target", "no-carrier", "acquiring", "locked", "unverified", "unknown"])
  .describe(
    "idle: the loop is out of view, or has no antenna. unverified: driven, with no position feedback. " +
      "unknown: the station does not report.",
  );
export type AntennaState = z.infer<typeof antennaStateSchema>;

export const clockStatusSchema = z.object({
  rate: z.number(),
  paused: z.boolean(),
  locked: z.boolean().describe("Following UTC, for live monitoring."),
});
export type ClockStatus = z.infer<typeof clockStatusSchema>;

export const transmitterStateSchema = z.enum(["on", "off", "unknown"]);
export type TransmitterState = z.infer<typeof transmitterStateSchema>;

/** What keeps a transmitter off, whichever run or server it is under, until an operator ends it. */
export const deviceHoldSchema = z.enum(["mute", "trip"]);
export type DeviceHold = z.infer<typeof deviceHoldSchema>;

export const occupancyStateSchema = z.enum(["lit", "dark", "overlap", "unknown"]);
export type OccupancyState = z.infer<typeof occupancyStateSchema>;
