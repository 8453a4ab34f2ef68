import type { Board } from "../../../shared/protocol/board.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { counted, numberText, spanText } from "../wording/quantities.ts";
import { LOOP_TONES, type LoopState, type Status } from "../wording/states.ts";

/** Below this, the server is behind by no more than a few frames. */
const NOTABLE_LAG_MS = 500;
const MAX_NAMED_LOOPS = 3;
const WORST_FIRST = ["dark", "unknown", "overlap"] as const;

export const STANDSTILL: Status = { text: "Time stands still", tone: "caution" };

/** Whether every loop is lit, in one phrase. A loop that has not been reported on is unknown. */
export function summariseLoops(loops: readonly { id: string }[], occupancy: Board["occupancy"]): Status {
  const states = loops.map(({ id }) => occupancy.find(({ loop }) => loop === id)?.state ?? "unknown");
  const count = (state: LoopState): number => states.filter((other) => other === state).length;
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
