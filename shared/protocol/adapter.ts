import { z } from "zod";
import { orbitsSchema } from "../orbit/orbits.ts";
import { evidenceSchema } from "./evidence.ts";
import { deviceFaultsSchema } from "./faults.ts";
import { antennaSchema, carriersSchema, stationSchema } from "./scene.ts";
import { antennaStateSchema, deviceHoldSchema, deviceKindSchema } from "./vocabulary.ts";

const timeMs = z.number().describe("Simulation time, in UTC milliseconds since 1970.");
const serverMs = z.number().describe("The server's monotonic clock.");
const sentMs = z.number().describe("The adapter's monotonic clock, when it sent the request.");
const generation = z.int().describe("Rises with each list on a connection. An older list is ignored.");
const issuedMs = timeMs.describe("The simulation time at which the server made the list.");
const held = deviceHoldSchema
  .optional()
  .describe("The server has a hold on the device. Remember it until the next list, and give it in `hello`.");
const name = z.string().max(200);
const sentence = z.string().max(500);

export const anchorSchema = z
  .object({
    id: z.int(),
    era: z
      .string()
      .describe("Changes when time is set rather than run. The adapter then drops all it holds."),
    timeMs,
    serverMs,
    rate: z.number().describe("0 while paused."),
  })
  .describe("Simulation time is timeMs + rate × (the server's monotonic clock − serverMs).");
export type Anchor = z.infer<typeof anchorSchema>;

export const windowSchema = z
  .object({ id: z.string(), loop: z.string(), startMs: timeMs, endMs: timeMs })
  .describe("Radiate during [startMs, endMs). A device that is slow to come on is keyed that much earlier.");
export type TransmitWindow = z.infer<typeof windowSchema>;

export const trackSchema = z.object({
  loop: z.string(),
  lit: z.boolean().describe("Whether a payload reports transmitting in the loop."),
  passes: z.array(z.object({ satellite: z.string(), startMs: timeMs, endMs: timeMs })),
});
export type Track = z.infer<typeof trackSchema>;

// Unlike a config file, a message may have fields that its reader does not know.
const carriers = z.object(carriersSchema.shape);
const station = z.object({
  ...stationSchema.shape,
  antenna: z.object(antennaSchema.shape).prefault({}),
  carriers: carriers.optional(),
});

export const setupSchema = z.object({
  orbits: orbitsSchema
    .optional()
    .describe(
      "Left out for the built-in adapters. An excerpt goes only to an adapter that says `takesSetup`.",
    ),
  station: station.optional().describe("For an earth station."),
  stations: z.array(station).optional().describe("All of them. Left out for the built-in adapters."),
  minElevationDeg: z.number(),
  carriers: carriers.prefault({}),
  switchOnDelayMs: z.number().describe("For a simulated payload."),
});
export type Setup = z.infer<typeof setupSchema>;

export const traitsSchema = z.object({
  driver: name.default("unnamed").describe("Shown to operators."),
  simulated: z.boolean().default(false).describe("True only if there is no hardware behind the adapter."),
  maxRate: z.number().min(1).optional().describe("The highest clock rate that the device can follow."),
  antennas: z.int().min(1).optional().describe("How many loops a station can follow at once. Default: all."),
  uplink: z
    .boolean()
    .optional()
    .describe(
      "Whether a station has a real transmitter. One that says neither is muted by being told of no lit loop.",
    ),
});
export type Traits = z.infer<typeof traitsSchema>;

const report = {
  anchor: z.int().describe("The id of the anchor under which timeMs was read."),
  timeMs: timeMs.describe("When the state changed; in a repeat, now."),
  fault: sentence.nullable().default(null).describe("What is wrong with the device."),
  values: z
    .record(name, z.number())
    .refine((values) => Object.keys(values).length <= 64, "at most 64 values are allowed")
    .default({})
    .describe("Readings to show, with the unit in each name."),
  evidence: evidenceSchema
    .extract(["measured", "commanded"])
    .optional()
    .describe(
      "For `transmitting` of a real device: `commanded` if it cannot be read back. Default: measured.",
    ),
  tripped: z
    .boolean()
    .optional()
    .describe(
      "Something else switched it off, as `fault` says. Stay off, and say so until a list has `held`.",
    ),
  unreadMs: z
    .number()
    .nonnegative()
    .optional()
    .describe("The wall time since `transmitting` was last read, if a reading is overdue or has failed."),
};

export const antennaReportSchema = z.object({
  loop: name,
  state: antennaStateSchema,
  azimuthDeg: z.number().optional(),
  elevationDeg: z.number().optional(),
});
export type AntennaReport = z.infer<typeof antennaReportSchema>;

export const fromAdapterSchema = z.discriminatedUnion("type", [
  z
    .object({
      type: z.literal("hello"),
      protocol: z.int(),
      kind: deviceKindSchema,
      id: name.describe("The satellite's id or the station's name."),
      instance: name
        .optional()
        .describe("Random for each process, so that it can replace its own dead link."),
      sentMs: sentMs.default(0),
      held: deviceHoldSchema.optional().describe("From the last list, of this server or of an earlier one."),
      actsOutFaults: z.boolean().optional().describe("Whether it obeys `faults`. Default: if `simulated`."),
      takesSetup: z
        .boolean()
        .optional()
        .describe("Whether it obeys `setup`. An earth station must, if the orbits come in excerpts."),
      ...traitsSchema.shape,
    })
    .describe("The first message: claims a device."),
  z
    .object({
      type: z.literal("ping"),
      sentMs,
      roundTripMs: z.number().min(0).optional(),
      uncertaintyMs: z
        .number()
        .min(0)
        .optional()
        .describe("Of the adapter's estimate of the server's clock."),
    })
    .describe("Asks for the server's clock."),
  z.object({ type: z.literal("accepted"), generation }).describe("The payload holds exactly this schedule."),
  z
    .object({ type: z.literal("refused"), generation, reason: sentence })
    .describe("The payload cannot take this schedule, and holds no window."),
  z
    .object({
      type: z.literal("telemetry"),
      ...report,
      window: name.nullable().describe("The window for which the transmitter is keyed."),
      transmitting: z.boolean().nullable().describe("As read from the device; null if it cannot be read."),
      sinceMs: timeMs.optional().describe("When `transmitting` last changed, if that was in this era."),
    })
    .describe("A payload's state: at each change, after each schedule, and at least once a second."),
  z
    .object({
      type: z.literal("pointing"),
      ...report,
      antennas: z.array(antennaReportSchema),
      transmitting: z
        .boolean()
        .nullable()
        .optional()
        .describe("For a station with an uplink, as for a payload."),
    })
    .describe("A station's state: at each change, after each list of tracks, and at least once a second."),
  z
    .object({
      type: z.literal("reached"),
      id: z.int(),
      nextMs: timeMs.optional().describe("When a stepped adapter next has something to do."),
    })
    .describe("Answers `advance`, after all that was due by then is done and reported."),
]);
export type FromAdapter = z.infer<typeof fromAdapterSchema>;
export type Hello = Extract<FromAdapter, { type: "hello" }>;
export type Telemetry = Extract<FromAdapter, { type: "telemetry" }>;
export type Pointing = Extract<FromAdapter, { type: "pointing" }>;

export const toAdapterSchema = z.discriminatedUnion("type", [
  z
    .object({
      type: z.literal("welcome"),
      protocol: z.int(),
      sentMs,
      serverMs,
      stepped: z.boolean().describe("If true, the adapter's time moves only by `advance`."),
      anchor: anchorSchema,
      setup: setupSchema,
    })
    .describe("Grants the claim."),
  z
    .object({ type: z.literal("setup"), setup: setupSchema })
    .describe(
      "Replaces the setup of `welcome`, with the next excerpt of the orbits. Orders stay as they are.",
    ),
  z.object({ type: z.literal("pong"), sentMs, serverMs }).describe("Answers `ping`."),
  z
    .object({ type: z.literal("clock"), anchor: anchorSchema })
    .describe("A pause, a change of rate or a jump."),
  z
    .object({
      type: z.literal("schedule"),
      generation,
      issuedMs,
      windows: z.array(windowSchema),
      muted: z
        .boolean()
        .default(false)
        .describe("An operator has muted the payload: use every means to be off."),
      held,
    })
    .describe("Replaces all of a payload's windows. With none, it is off."),
  z
    .object({
      type: z.literal("tracks"),
      generation,
      issuedMs,
      tracks: z.array(trackSchema),
      muted: z.boolean().optional().describe("Go on following, with the uplink off."),
      held,
    })
    .describe("Replaces the loops that a station follows, and the satellites that will hold them."),
  z
    .object({ type: z.literal("faults"), faults: deviceFaultsSchema })
    .describe("Replaces the faults that a model acts out. Sent only to an adapter that is `simulated`."),
  z
    .object({
      type: z.literal("advance"),
      id: z.int(),
      timeMs,
      report: z.boolean().optional().describe("Report the state even if it has not changed."),
    })
    .describe("Answer `reached` once your clock is at timeMs. A stepped adapter moves its clock there."),
  z.object({ type: z.literal("error"), message: z.string() }).describe("The last message was ignored."),
  z
    .object({
      type: z.literal("bye"),
      reason: z.string(),
      retry: z.boolean().describe("Whether connecting again later can help."),
    })
    .describe("Mute or stop the device. The server closes the connection."),
]);
export type ToAdapter = z.infer<typeof toAdapterSchema>;

export function timeUnder(anchor: Anchor, atServerMs: number): number {
  return anchor.timeMs + anchor.rate * (atServerMs - anchor.serverMs);
}

/** The answer to `GET /v1/taken`: the devices that outside adapters have at present, of those that the token is for. */
export interface TakenReply {
  readonly devices: readonly Pick<Hello, "kind" | "id">[];
}
