import { type Alarm, wantsAttention } from "../../../shared/protocol/alarms.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { OccupancyState } from "../../../shared/protocol/vocabulary.ts";
import { counted, numberText, spanText } from "./quantities.ts";
import { LOOP_TONES, SEVERITY_TONES, type Status } from "./states.ts";

/** Below this, the server is behind by no more than a few frames. */
const NOTABLE_LAG_MS = 500;
const MAX_NAMED_LOOPS = 3;
const WORST_FIRST = ["dark", "unknown", "overlap"] as const;

export const STANDSTILL: Status = { text: "Time stands still", tone: "caution" };

/** Whether every loop is lit, in one phrase. A loop that has not been reported on is unknown. */
export function summariseLoops(loops: readonly { id: string }[], occupancy: Board["occupancy"]): Status {
  const states = loops.map(({ id }) => occupancy.find(({ loop }) => loop === id)?.state ?? "unknown");
  const count = (state: OccupancyState): number => states.filter((other) => other === state).length;
  const wrong = WORST_FIRST.filter((state) => count(state) > 0);
  const parts = [
    `${count("lit") + count("overlap")} of ${counted(loops.length, "loop")} lit`,
    ...wrong.map((state) => `${count(state)} ${state}`),
  ];
  return { text: parts.join(", "), tone: LOOP_TONES[wrong[0] ?? "lit"] };
}

/** Says so when the server cannot keep up with the rate. */
export function summariseLoad({ lagMs, ticksPerSample }: Frame): Status | undefined {
  if (lagMs >= NOTABLE_LAG_MS) return { text: `Server ${spanText(lagMs)} behind`, tone: "caution" };
  if (ticksPerSample > 1) return { text: `Sampling 1 tick in ${numberText(ticksPerSample)}`, tone: "plain" };
  return undefined;
}

/** The next handover, with all the loops that have theirs at that instant. */
export function summariseNext(plans: Board["plans"]): { text: string; timeMs: number } | undefined {
  const timeMs = Math.min(...plans.map(({ next }) => (next ? Date.parse(next.start) : Infinity)));
  const loops = plans.filter(({ next }) => next && Date.parse(next.start) === timeMs).map(({ loop }) => loop);
  if (loops.length === 0) return undefined;
  const who = loops.length > MAX_NAMED_LOOPS ? counted(loops.length, "loop") : loops.join(", ");
  return { text: `${who} ${loops.length === 1 ? "hands" : "hand"} over in`, timeMs };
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
