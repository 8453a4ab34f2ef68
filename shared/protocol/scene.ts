import { z } from "zod";
import { horizonSchema } from "../orbit/horizon.ts";
import { orbitsSchema } from "../orbit/orbits.ts";
import { outageSchema } from "./outages.ts";

export const nameSchema = z.string().trim().min(1).max(100);
const elevationDeg = z.number().min(0).max(90);
const handoverMarginS = z.number().positive().max(3600);

export const policySchema = z
  .discriminatedUnion("policy", [
    z.strictObject({ policy: z.literal("simultaneous") }),
    z.strictObject({ policy: z.literal("make-before-break"), overlapS: handoverMarginS.default(2) }),
    z.strictObject({ policy: z.literal("break-before-make"), guardS: handoverMarginS.default(2) }),
  ])
  .describe("How a loop changes hands. An overlap or a guard is centred on the handover.");
export type Policy = z.infer<typeof policySchema>;

export const antennaSchema = z.strictObject({
  type: z.enum(["tracking", "fixed"]).default("tracking"),
  beamwidthDeg: z
    .number()
    .positive()
    .max(180)
    .optional()
    .describe("Full width. Default: 1 when tracking; wide enough for the loop when fixed."),
  slewDegS: z.number().positive().max(360).default(2).describe("The fastest that a tracking antenna turns."),
  acquireS: z.number().min(0).max(3600).default(1).describe("From finding the carrier to lock."),
});
export type Antenna = z.infer<typeof antennaSchema>;

const carrierMHz = z.number().min(0.001).max(1e6);

export const carriersSchema = z
  .strictObject({ uplinkMHz: carrierMHz.default(14_250), downlinkMHz: carrierMHz.default(11_950) })
  .describe("The frequencies at which Doppler and path loss are worked out.");
export type Carriers = z.infer<typeof carriersSchema>;

export const stationSchema = z.strictObject({
  name: nameSchema,
  latDeg: z.number().min(-90).max(90).describe("Geodetic, on WGS-84."),
  lonDeg: z.number().min(-180).max(360).describe("East is positive."),
  altM: z.number().min(-500).max(20_000).default(0),
  role: z.enum(["terminal", "gateway"]).default("terminal"),
  minElevationDeg: elevationDeg.optional().describe("Default: the config's minElevationDeg."),
  horizon: horizonSchema.optional(),
  antenna: antennaSchema.prefault({}),
  carriers: carriersSchema.optional().describe("Default: the config's carriers."),
});
export type Station = z.infer<typeof stationSchema>;

export const routeModeSchema = z.enum(["gateway", "inter-loop", "any"]);
export type RouteMode = z.infer<typeof routeModeSchema>;

export const serviceSchema = z.strictObject({
  name: nameSchema,
  from: nameSchema,
  to: nameSchema,
  mode: routeModeSchema.default("any"),
});
export type Service = z.infer<typeof serviceSchema>;

const switchingSchema = z.strictObject({
  switchOnDelayS: z
    .number()
    .min(0)
    .max(60)
    .default(2)
    .describe("How long a simulated payload takes to come on."),
  commandLeadS: z.number().min(120).max(604_800).default(3600).describe("How far ahead a window is sent."),
  timeoutS: z.number().min(0.1).max(600).default(5).describe("How long a command's next stage may take."),
  toleranceS: z.number().min(0.001).max(60).default(0.5).describe("The switch error that is still nominal."),
});

const safetySchema = z.strictObject({
  minGsoSeparationDeg: z
    .number()
    .min(0)
    .max(90)
    .default(10)
    .describe("No window may come nearer the GSO arc than this, as seen from anywhere on the Earth."),
  autoCover: z.boolean().default(false).describe("Cover a satellite that has failed, without an operator."),
  warnAheadS: z
    .number()
    .min(1)
    .max(604_800)
    .default(600)
    .describe("How long before a handover a window that is not accepted raises an alarm."),
});

const routingSchema = z.strictObject({
  linkClearanceKm: z
    .number()
    .min(0)
    .default(1000)
    .describe("How far an inter-loop link must clear the Earth."),
  satelliteProcessingMs: z.number().min(0).default(0).describe("Added for each satellite on a route."),
  gatewayProcessingMs: z.number().min(0).default(0).describe("Added for each gateway on a route."),
});

/** The settings that a config file and a scene spell in the same way. */
export const settingsShape = {
  description: z.string().max(500).default(""),
  tickS: z.number().min(0.001).max(604_800).default(1).describe("The time between samples of the orbits."),
  minElevationDeg: elevationDeg.default(5),
  handover: policySchema.default({ policy: "simultaneous" }),
  switching: switchingSchema.prefault({}),
  safety: safetySchema.prefault({}),
  routing: routingSchema.prefault({}),
  carriers: carriersSchema.prefault({}),
};

/** A config with its files read and its defaults filled in: all that a run needs to know. */
export const sceneSchema = z.object({
  name: z.string(),
  epochMs: z.number(),
  orbits: orbitsSchema,
  ...settingsShape,
  stations: z.array(stationSchema).default([]),
  services: z.array(serviceSchema).default([]),
  outages: z.array(outageSchema).optional(),
});
export type Scene = z.infer<typeof sceneSchema>;
