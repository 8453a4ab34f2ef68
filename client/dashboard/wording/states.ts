import type { EventOf } from "../../../shared/protocol/events.ts";

export type Tone = "plain" | "good" | "caution" | "alarm" | "unknown";

/** Every tone that matters has a shape too, so that no state rests on colour alone. */
export const TONE_SIGNS: Record<Tone, string> = {
  plain: "",
  good: "●",
  caution: "▲",
  alarm: "✕",
  unknown: "?",
};

export type LoopState = EventOf<"occupancy">["state"];

export type LoopTone = Exclude<Tone, "plain">;

export const LOOP_TONES: Record<LoopState, LoopTone> = {
  lit: "good",
  overlap: "caution",
  dark: "alarm",
  unknown: "unknown",
};

export interface Status {
  readonly text: string;
  readonly tone: Tone;
}
