import { z } from "zod";
import { actionSchema } from "../../../shared/protocol/actions.ts";
import { faultSchema } from "../../../shared/protocol/faults.ts";
import { nameSchema, settingsShape } from "../../../shared/protocol/scene.ts";
import { METRICS, type Metric } from "../../../shared/protocol/score.ts";
import { MAX_SEED } from "../../../shared/protocol/version.ts";

const MAX_ITEMS = 10_000;

const spelt = z.union([z.string().max(200), z.number()]);
const duration = spelt.describe('Such as "90s", "1h30m" or "2d". A bare number is seconds.');
const moment = spelt.describe(
  'A duration from the start, a time, or such as "30 s before the 2nd handover of L1".',
);

export const faultTiming = { at: moment, for: duration.optional(), until: moment.optional() };
export const actionTiming = {
  at: moment,
  by: nameSchema.default("scenario"),
  refused: z.boolean().default(false).describe("The scenario fails unless the action is refused."),
};
export const rateShape = {
  target: z.string().max(201).optional().describe("Default: every one that the fault can have."),
  perDay: z.number().positive().max(1000).describe("How often it begins, for each target."),
  for: duration.describe("Its mean length."),
};

type Options = [z.ZodObject, ...z.ZodObject[]];

function extended(
  union: typeof faultSchema | typeof actionSchema,
  key: string,
  shape: z.ZodRawShape,
): z.ZodType {
  return z.discriminatedUnion(
    key,
    union.options.map((option: z.ZodObject) => option.extend(shape)) as Options,
  );
}

export const faultStepSchema = extended(faultSchema, "fault", faultTiming);
export const actionStepSchema = extended(actionSchema, "action", actionTiming);
const rateSchema = extended(faultSchema, "fault", rateShape);

/** What each metric can be narrowed to. */
export const SUBJECTS = {
  darkS: "loop",
  overlapS: "loop",
  outsideLoopS: undefined,
  outageS: "service",
  spaceHops: "service",
  interLoopLinks: "service",
  switchErrorMs: "loop",
  alarms: "alarm",
  acknowledgeS: "alarm",
  recoverS: "alarm",
  unknownS: "loop",
} as const satisfies Record<Metric, string | undefined>;

export const expectationSchema = z.strictObject({
  metric: z.enum(METRICS),
  loop: nameSchema.optional(),
  service: nameSchema.optional(),
  alarm: z.string().max(300).optional().describe("A kind of alarm, or KIND/TARGET."),
  min: z.number().min(0).optional(),
  max: z.number().min(0).optional(),
});

export const settingsSchema = z.strictObject(settingsShape);

/** A scenario as a file spells it. */
export const scenarioSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors."),
  name: nameSchema.optional().describe("Default: the file's."),
  description: z.string().max(2000).default("").describe("For the instructor and the debrief."),
  briefing: z.string().max(2000).default("").describe("All that a trainee is told."),
  config: z.string().max(4096).describe("A preset, or a path from this file."),
  settings: settingsSchema.optional().describe("Laid over those of the config."),
  start: z.string().max(200).optional().describe("Default: the config's epoch."),
  duration,
  seed: z.int().min(0).max(MAX_SEED).default(1),
  timeline: z
    .array(z.union([faultStepSchema, actionStepSchema]))
    .max(MAX_ITEMS)
    .nullish(),
  expect: z.array(expectationSchema).max(MAX_ITEMS).nullish(),
  rates: z.array(rateSchema).max(MAX_ITEMS).nullish(),
});

/** The same, with the parts left open that are checked one by one, which gives clearer errors. */
export const outlineSchema = scenarioSchema.extend({
  settings: z.looseObject({}).nullish(),
  timeline: z.array(z.looseObject({})).max(MAX_ITEMS).nullish(),
});
