import { z } from "zod";
import { actionSchema } from "./actions.ts";
import { alarmSchema } from "./alarms.ts";
import { nextDarkSchema } from "./dark-time.ts";
import { evidenceSchema } from "./evidence.ts";
import { routeResultSchema } from "./route.ts";
import { rulesSchema } from "./rules.ts";
import {
  antennaStateSchema,
  clockStatusSchema,
  deviceKindSchema,
  occupancyStateSchema,
  stageSchema,
  transmitterStateSchema,
} from "./vocabulary.ts";

const time = z.iso.datetime();
const id = z.string();

const stamp = {
  seq: z.int().describe("Rises by one with each event of a run."),
  time: time.describe("Simulation time."),
};

const evidence = evidenceSchema
  .optional()
  .describe("Missing only from events that an earlier release stored.");
const handoverParties = { loop: id, outgoing: id, incoming: id };
const hold = z.object({ satellite: id, start: time, end: time });

export const eventSchema = z.discriminatedUnion("type", [
  z
    .object({
      ...stamp,
      type: z.literal("clock"),
      change: z.enum(["start", "stop", "pause", "resume", "rate", "step", "skip", "jump", "lock", "unlock"]),
      ...clockStatusSchema.shape,
      from: time.optional().describe("Present when time was set rather than run: the time that was left."),
      unobserved: z
        .boolean()
        .optional()
        .describe("The time since `from` has really passed, with nobody observing. The run's figures go on."),
      reason: z.string().optional(),
    })
    .describe("The clock changed."),
  z
    .object({
      ...stamp,
      type: z.literal("adapter"),
      kind: deviceKindSchema,
      id,
      connected: z.boolean(),
      builtIn: z.boolean(),
      simulated: z.boolean(),
      driver: z.string(),
      fault: z.string().nullable().describe("What the adapter says is wrong with its device."),
      reason: z.string().optional().describe("Why it is not connected."),
    })
    .describe("An adapter came, went, or reported a change in its device's health."),
  z
    .object({
      ...stamp,
      type: z.literal("plan"),
      loop: id,
      holder: hold.nullable(),
      next: hold.nullable(),
      nextDark: nextDarkSchema.optional(),
    })
    .describe("Who is meant to hold a loop now, and next."),
  z
    .object({
      ...stamp,
      type: z.literal("command"),
      id,
      satellite: id,
      loop: id,
      start: time,
      end: time,
      stage: stageSchema,
      reason: z.string().optional(),
      switchErrorMs: z.number().optional().describe("Observed minus planned, wherever a switch was seen."),
      evidence: evidenceSchema.optional().describe("Wherever the transmitter was reported on or off."),
    })
    .describe("A transmit window reached a new stage."),
  z
    .object({
      ...stamp,
      type: z.literal("transmitter"),
      satellite: id,
      state: transmitterStateSchema,
      evidence,
    })
    .describe("What a payload reports, or `unknown` when it does not."),
  z
    .object({
      ...stamp,
      type: z.literal("uplink"),
      station: id,
      state: transmitterStateSchema,
      evidence: evidenceSchema,
    })
    .describe("The same for a station that has a real transmitter."),
  z
    .object({
      ...stamp,
      type: z.literal("occupancy"),
      loop: id,
      state: occupancyStateSchema,
      satellite: id.nullable().describe("The satellite that carries the loop's traffic."),
      transmitters: z.array(id),
      evidence,
      unconfirmed: z
        .array(id)
        .optional()
        .describe("Satellites in or near the loop that do not report, and so may be on as well."),
    })
    .describe("Who is observed to transmit in a loop."),
  z
    .object({
      ...stamp,
      type: z.literal("handover"),
      ...handoverParties,
      switchErrorMs: z.number().describe("The worse of the two payloads' errors."),
      gapMs: z.number().describe("From outgoing off to incoming on; negative for an overlap."),
      evidence,
    })
    .describe("Both payloads have reported their switch. `time` is the planned instant."),
  z
    .object({
      ...stamp,
      type: z.literal("handover-failed"),
      ...handoverParties,
      planned: time,
      reason: z.string(),
      evidence,
    })
    .describe("A handover was not verified in time."),
  z
    .object({
      ...stamp,
      type: z.literal("antenna"),
      station: id,
      loop: id,
      state: antennaStateSchema,
      evidence,
    })
    .describe("A station acquired, locked on or lost a loop."),
  z
    .object({ ...stamp, type: z.literal("link"), link: id, up: z.boolean() })
    .describe("An inter-loop link, such as L1-L2, failed or came back."),
  z
    .object({ ...stamp, type: z.literal("route"), service: id, route: routeResultSchema })
    .describe("A service's loops or gateways changed. A handover alone does not change a route."),
  z
    .object({
      ...stamp,
      type: z.literal("alarm"),
      change: z
        .enum(["raised", "updated", "cleared", "acknowledged", "shelved", "unshelved"])
        .describe("cleared: its cause has gone."),
      ...alarmSchema.shape,
      by: z.string().optional(),
    })
    .describe("An alarm changed. The event holds all of its new state."),
  z
    .object({
      ...stamp,
      type: z.literal("action"),
      request: actionSchema,
      by: z.string(),
      refused: z.boolean(),
      outcome: z.string().describe("What was done, or why it was refused."),
    })
    .describe("An operator, a scenario or automatic cover asked for an action."),
  z.object({ ...stamp, type: z.literal("rules"), rules: rulesSchema }).describe("The overrides changed."),
]);

export type RunEvent = z.infer<typeof eventSchema>;
export type EventType = RunEvent["type"];
export type EventOf<Type extends EventType> = Extract<RunEvent, { type: Type }>;

type Unstamped<Event> = Event extends unknown ? Omit<Event, "seq" | "time"> : never;
/** An event before it has its sequence number and time. */
export type EventBody = Unstamped<RunEvent>;

/** Whether time was set rather than run. A restart that goes on from where it stopped is no jump. */
export function isJump(event: RunEvent): boolean {
  return event.type === "clock" && event.from !== undefined && event.from !== event.time;
}

/** Whether a run's figures and its timeline begin anew here. */
export function startsAfresh(event: RunEvent): boolean {
  return event.type === "clock" && isJump(event) && !event.unobserved;
}
