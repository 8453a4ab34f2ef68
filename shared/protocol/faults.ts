import { z } from "zod";
import { nameSchema } from "./scene.ts";

const satellite = nameSchema.describe("A satellite.");
const station = nameSchema.describe("A station.");
const device = nameSchema.describe("A satellite or a station.");
const delayS = z.number().positive().max(86_400);

export const faultSchema = z.discriminatedUnion("fault", [
  z
    .strictObject({ fault: z.literal("satellite-failed"), target: satellite })
    .describe("The payload goes off, says so, and refuses every window."),
  z
    .strictObject({ fault: z.literal("transmitter-stuck-on"), target: satellite })
    .describe("It radiates whatever its windows say. Only a mute stops it."),
  z
    .strictObject({ fault: z.literal("transmitter-fails-to-start"), target: satellite })
    .describe("It accepts its windows, and stays off when keyed."),
  z.strictObject({
    fault: z.literal("transmitter-starts-late"),
    target: satellite,
    delayS: delayS.default(30),
  }),
  z
    .strictObject({
      fault: z.literal("commands-lost"),
      target: device,
      probability: z.number().positive().max(1).default(1),
    })
    .describe("Each order is lost with this probability, drawn from the run's seed."),
  z
    .strictObject({
      fault: z.literal("commands-delayed"),
      target: device,
      delayS: delayS.default(30),
      jitterS: z.number().min(0).max(86_400).default(0),
    })
    .describe("Each order takes `delayS` plus up to `jitterS`, drawn from the run's seed."),
  z
    .strictObject({ fault: z.literal("adapter-link-down"), target: device })
    .describe("Nothing passes either way. The device goes on with the orders that it has."),
  z
    .strictObject({
      fault: z.literal("adapter-clock-offset"),
      target: satellite,
      offsetS: z.number().min(-3600).max(3600).default(10),
    })
    .describe("The payload's clock is ahead by `offsetS`, so it switches that much early."),
  z.strictObject({ fault: z.literal("gateway-down"), target: nameSchema.describe("A gateway.") }),
  z.strictObject({
    fault: z.literal("inter-loop-link-down"),
    target: z.string().trim().min(1).max(201).describe('Two loops, such as "L1-L2".'),
  }),
  z
    .strictObject({ fault: z.literal("antenna-stalled"), target: station })
    .describe("Its antennas stop turning."),
]);
export type Fault = z.infer<typeof faultSchema>;
export type FaultInput = z.input<typeof faultSchema>;

/** A fault in a run. These are no events, since the stream of events is what a trainee sees. */
export interface InjectedFault {
  readonly id: number;
  readonly fault: Fault;
  readonly by: string;
  readonly startMs: number;
  /** When it ended or will end; null if it lasts until it is cleared. */
  readonly endMs: number | null;
  readonly active: boolean;
}
