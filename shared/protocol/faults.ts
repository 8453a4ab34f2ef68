import { z } from "zod";
import { SECOND_MS } from "../time/units.ts";
import { nameSchema } from "./scene.ts";
import type { TargetKind } from "./targets.ts";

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

/** What a simulated device is told to act out. */
export const deviceFaultsSchema = z.object({
  failed: z.boolean().default(false).describe("The device is out of order, and knows it."),
  stuckOn: z.boolean().default(false),
  failsToStart: z.boolean().default(false),
  lateMs: z.number().default(0),
  clockOffsetMs: z.number().default(0),
  stalled: z.boolean().default(false),
});
export type DeviceFaults = z.infer<typeof deviceFaultsSchema>;
export const NO_DEVICE_FAULTS: DeviceFaults = deviceFaultsSchema.parse({});

interface FaultDefinition<Given> {
  readonly targets: readonly TargetKind[];
  /** What the console says that it does. */
  readonly summary: string;
  /** The console's label for each of its parameters, which must have a default in the schema. */
  readonly labels?: { readonly [Parameter in keyof Given]?: string };
  /** What it changes in a simulated device. A fault without this acts on a link. */
  effect?(fault: Given): Partial<DeviceFaults>;
}

export const FAULT_KINDS: { readonly [Given in Fault as Given["fault"]]: FaultDefinition<Given> } = {
  "satellite-failed": {
    targets: ["satellite"],
    summary: "The payload goes off, says so, and refuses every window.",
    effect: () => ({ failed: true }),
  },
  "transmitter-stuck-on": {
    targets: ["satellite"],
    summary: "It radiates whatever its windows say. Only a mute stops it.",
    effect: () => ({ stuckOn: true }),
  },
  "transmitter-fails-to-start": {
    targets: ["satellite"],
    summary: "It accepts its windows, and stays off.",
    effect: () => ({ failsToStart: true }),
  },
  "transmitter-starts-late": {
    targets: ["satellite"],
    summary: "It comes on late in each window.",
    labels: { delayS: "Delay (s)" },
    effect: ({ delayS }) => ({ lateMs: Math.round(delayS * SECOND_MS) }),
  },
  "commands-lost": {
    targets: ["satellite", "station"],
    summary: "Each order to it is lost with this probability.",
    labels: { probability: "Probability" },
  },
  "commands-delayed": {
    targets: ["satellite", "station"],
    summary: "Each order takes the delay, plus up to the jitter.",
    labels: { delayS: "Delay (s)", jitterS: "Jitter (s)" },
  },
  "adapter-link-down": {
    targets: ["satellite", "station"],
    summary: "Nothing passes either way. It goes on with the orders that it has.",
  },
  "adapter-clock-offset": {
    targets: ["satellite"],
    summary: "Its clock is ahead, so it switches that much early.",
    labels: { offsetS: "Offset (s)" },
    effect: ({ offsetS }) => ({ clockOffsetMs: Math.round(offsetS * SECOND_MS) }),
  },
  "gateway-down": {
    targets: ["gateway"],
    summary: "The gateway carries nothing.",
    effect: () => ({ failed: true }),
  },
  "inter-loop-link-down": { targets: ["link"], summary: "The link carries nothing." },
  "antenna-stalled": {
    targets: ["station"],
    summary: "Its antennas stop turning.",
    effect: () => ({ stalled: true }),
  },
};

export function deviceEffectOf(fault: Fault): Partial<DeviceFaults> | undefined {
  const definition: FaultDefinition<Fault> = FAULT_KINDS[fault.fault];
  return definition.effect?.(fault);
}

/** A fault in a run. Faults are kept out of the events, since a trainee sees those. */
export interface InjectedFault {
  readonly id: number;
  readonly fault: Fault;
  readonly by: string;
  readonly startMs: number;
  /** When it ended or will end; null if it lasts until it is cleared. */
  readonly endMs: number | null;
  readonly active: boolean;
}
