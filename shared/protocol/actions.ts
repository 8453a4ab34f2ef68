import { z } from "zod";
import { outageReasonSchema } from "./outages.ts";
import { nameSchema } from "./scene.ts";

const satellite = nameSchema.describe("A satellite.");
const device = nameSchema.describe("A satellite or a station.");
const time = z.string().max(100);
const deviceOrAll = nameSchema.describe('A satellite, a station, or "all".');
const loop = nameSchema.describe("A loop. The action applies to its next handover.");
const asset = z.string().trim().min(1).max(201).describe('A gateway, or an inter-loop link such as "L1-L2".');
const alarms = z.string().trim().min(1).max(300).describe('An alarm\'s id, a kind of alarm, or "all".');
const marginS = z.number().positive().max(3600).optional();

export const actionSchema = z.discriminatedUnion("action", [
  z
    .strictObject({ action: z.literal("mute"), target: deviceOrAll })
    .describe("Off now, by every means that the device has, until `unmute`."),
  z.strictObject({ action: z.literal("unmute"), target: deviceOrAll }).describe("Ends a mute or a trip."),
  z
    .strictObject({ action: z.literal("inhibit"), target: satellite })
    .describe("Withdraws its windows, and gives it none until `release`."),
  z
    .strictObject({ action: z.literal("cover"), target: satellite })
    .describe("Gives its passes to its neighbours, as far as the GSO limit allows, until `release`."),
  z
    .strictObject({ action: z.literal("release"), target: satellite })
    .describe("Ends an inhibit at once, and a cover from the satellite's next pass."),
  z
    .strictObject({ action: z.literal("resend"), target: device })
    .describe("Sends its windows or its tracks again."),
  z
    .strictObject({
      action: z.literal("move-handover"),
      target: loop,
      byS: z.number().min(-86_400).max(86_400),
    })
    .describe("Moves the handover later, or earlier if `byS` is negative."),
  z
    .strictObject({ action: z.literal("hold-handover"), target: loop })
    .describe("Keeps the outgoing satellite on until `release-handover`, or for as long as is safe."),
  z
    .strictObject({ action: z.literal("release-handover"), target: loop })
    .describe("Undoes a hold or a move. If the handover is overdue, it happens as soon as it can."),
  z
    .strictObject({ action: z.literal("take-out"), target: asset })
    .describe("No route may use it, and a gateway's uplink goes off."),
  z.strictObject({ action: z.literal("put-back"), target: asset }),
  z
    .strictObject({
      action: z.literal("plan-outage"),
      target: device,
      from: time.optional().describe("An ISO 8601 time. Default: now."),
      until: time.describe("An ISO 8601 time."),
      reason: outageReasonSchema.optional(),
    })
    .describe(
      "Takes it out of service from one time to another. Other satellites stand in as far as they can.",
    ),
  z
    .strictObject({
      action: z.literal("cancel-outage"),
      target: device,
      from: time.optional().describe("The outage's start. Default: the one under way, or else the next."),
    })
    .describe("Drops an outage that is to come, or ends one that is under way."),
  z.strictObject({
    action: z.literal("set-policy"),
    policy: z.enum(["simultaneous", "make-before-break", "break-before-make"]),
    overlapS: marginS,
    guardS: marginS,
  }),
  z.strictObject({ action: z.literal("acknowledge"), target: alarms }),
  z
    .strictObject({
      action: z.literal("shelve"),
      target: alarms,
      forS: z.number().min(1).max(604_800).default(3600),
    })
    .describe("Silences an alarm for a while. It stays listed."),
  z.strictObject({ action: z.literal("unshelve"), target: alarms }),
  z
    .strictObject({ action: z.literal("clear"), target: alarms })
    .describe("Takes an alarm whose cause has gone off the list. Refused while the cause holds."),
]);
export type Action = z.infer<typeof actionSchema>;
export type ActionInput = z.input<typeof actionSchema>;
export type ActionOf<Name extends Action["action"]> = Extract<Action, { action: Name }>;
