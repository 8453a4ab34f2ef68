import { type Alarm, wantsAttention } from "../../../shared/protocol/alarms.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import { evidenceSchema } from "../../../shared/protocol/evidence.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { OccupancyState } from "../../../shared/protocol/vocabulary.ts";
import { EVIDENCE_WORDS, loopReadingOf, onWronglyIn } from "./evidence.ts";
import { counted, numberText, spanText } from "./quantities.ts";
import { SEVERITY_TONES, type Status } from "./states.ts";

/** Below this, the server is behind by no more than a few frames. */
const NOTABLE_LAG_MS = 500;
const WORST_FIRST = ["dark", "unknown", "overlap"] as const;
const WORST_TONES = ["alarm", "unknown", "caution", "simulated", "commanded"] as const;

export const STANDSTILL: Status = { text: "Time stands still", tone: "caution" };

export interface LoopSummary extends Status {
  /** What the states in `text` rest on. Empty while every loop is unknown. */
  readonly evidence: string;
}

/** Whether every loop is lit, and on what evidence. A loop with no report is unknown. */
export function summariseLoops(loops: readonly { id: string }[], board: Board): LoopSummary {
  const readings = loops.map(({ id }) => loopReadingOf(board, id));
  const count = (state: OccupancyState): number => readings.filter((loop) => loop.state === state).length;
  const known = readings.filter(({ state }) => state !== "unknown");
  const kinds = evidenceSchema.options.flatMap((evidence) => {
    const many = known.filter((loop) => loop.evidence === evidence).length;
    return many === 0 ? [] : `${many === loops.length ? "all" : many} ${EVIDENCE_WORDS[evidence]}`;
  });
  const wrong = onWronglyIn(board).length;
  const unread = [...board.transmitters, ...board.uplinks]
    .filter(({ state }) => state === "unknown")
    .map((device) => ("satellite" in device ? device.satellite : device.station));
  // Far from every loop, such a transmitter would otherwise leave no mark here.
  const unreadElsewhere = unread.length > 0 && readings.every(({ tone }) => tone !== "unknown");
  const parts = [
    `${count("lit") + count("overlap")} of ${counted(loops.length, "loop")} lit`,
    ...WORST_FIRST.flatMap((state) => (count(state) > 0 ? `${count(state)} ${state}` : [])),
    ...(unreadElsewhere
      ? [`${unread.length === 1 ? unread[0] : counted(unread.length, "transmitter")} unknown`]
      : []),
    ...(wrong > 0 ? [`${wrong} on wrongly`] : []),
  ];
  const tones = [...readings.map(({ tone }) => tone), wrong > 0 && "alarm", unread.length > 0 && "unknown"];
  const tone = WORST_TONES.find((worst) => tones.includes(worst)) ?? "good";
  return { text: parts.join(", "), tone, evidence: kinds.join(", ") };
}

/** Says so when the server cannot keep up with the rate. */
export function summariseLoad({ lagMs, ticksPerSample }: Frame): Status | undefined {
  if (lagMs >= NOTABLE_LAG_MS) return { text: `Server ${spanText(lagMs)} behind`, tone: "caution" };
  if (ticksPerSample > 1) return { text: `Sampling 1 tick in ${numberText(ticksPerSample)}`, tone: "plain" };
  return undefined;
}

/** An acknowledged or shelved alarm still counts: its cause is still there. */
export function summariseAlarms(alarms: readonly Alarm[]): Status {
  if (alarms.length === 0) return { text: "No alarms", tone: "plain" };
  const unseen = alarms.filter(wantsAttention).length;
  const critical = alarms.some(({ active, severity }) => active && severity === "critical");
  return {
    text: `${counted(alarms.length, "alarm")}${unseen > 0 ? `, ${unseen} new` : ""}`,
    tone: SEVERITY_TONES[critical ? "critical" : "warning"],
  };
}
