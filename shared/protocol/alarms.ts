import { z } from "zod";
import { ALARM_KINDS, type AlarmKind } from "./alarm-kinds.ts";

export const alarmKindSchema = z.enum(Object.keys(ALARM_KINDS) as [AlarmKind, ...AlarmKind[]]);

export const severitySchema = z.enum(["critical", "warning"]);
export type Severity = z.infer<typeof severitySchema>;

export const alarmSchema = z.object({
  id: z.string().describe("KIND/TARGET."),
  kind: alarmKindSchema,
  target: z.string(),
  severity: severitySchema,
  message: z.string(),
  raised: z.iso.datetime(),
  active: z.boolean().describe("Its cause still holds."),
  acknowledged: z.boolean(),
  shelvedUntil: z.iso.datetime().nullable(),
});
export type Alarm = z.infer<typeof alarmSchema>;

/** An alarm stays listed until its cause has gone and someone has seen it. */
export function isListed({ active, acknowledged }: Alarm): boolean {
  return active || !acknowledged;
}

/** Whether an alarm should blink or sound. */
export function wantsAttention({ acknowledged, shelvedUntil }: Alarm): boolean {
  return !acknowledged && shelvedUntil === null;
}
