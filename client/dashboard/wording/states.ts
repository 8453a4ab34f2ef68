import { ALARM_KINDS, type AlarmKind } from "../../../shared/protocol/alarm-kinds.ts";
import type { Severity } from "../../../shared/protocol/alarms.ts";
import type { AntennaState, OccupancyState, Stage } from "../../../shared/protocol/vocabulary.ts";

/** `good` is kept for what is measured. `commanded` and `simulated` are as well as weaker evidence can be. */
export type Tone = "plain" | "good" | "commanded" | "simulated" | "caution" | "alarm" | "unknown";

/** Every tone that matters has a shape too, so that no state rests on colour alone. */
export const TONE_SIGNS: Record<Tone, string> = {
  plain: "",
  good: "●",
  commanded: "◐",
  simulated: "◇",
  caution: "▲",
  alarm: "✕",
  unknown: "?",
};

export function needsAttention(tone: Tone): boolean {
  return tone === "caution" || tone === "alarm" || tone === "unknown";
}

export type LoopTone = Exclude<Tone, "plain">;

export const LOOP_TONES: Record<OccupancyState, LoopTone> = {
  lit: "good",
  overlap: "caution",
  dark: "alarm",
  unknown: "unknown",
};

export interface Status {
  readonly text: string;
  readonly tone: Tone;
}

const STAGE_TONES: Record<Stage, Tone> = {
  sent: "plain",
  accepted: "good",
  executed: "good",
  verified: "good",
  completed: "plain",
  failed: "alarm",
  "timed-out": "alarm",
  cancelled: "caution",
  refused: "alarm",
};

export function stageStatus(stage: Stage): Status {
  return { text: stage.replace("-", " "), tone: STAGE_TONES[stage] };
}

export const SEVERITY_TONES: Record<Severity, Tone> = { critical: "alarm", warning: "caution" };

/** A newer server may raise kinds that this page has no procedure for. */
export function alarmTitle(kind: AlarmKind): string {
  return ALARM_KINDS[kind]?.title ?? kind;
}

export const ANTENNA_STATUSES: Record<AntennaState, Status> = {
  idle: { text: "idle", tone: "plain" },
  "off-target": { text: "off target", tone: "alarm" },
  "no-carrier": { text: "no carrier", tone: "caution" },
  acquiring: { text: "acquiring", tone: "plain" },
  locked: { text: "locked", tone: "good" },
  unverified: { text: "unverified", tone: "commanded" },
  unknown: { text: "unknown", tone: "unknown" },
};
