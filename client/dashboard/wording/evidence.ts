import type { Board } from "../../../shared/protocol/board.ts";
import { loopEvidence, stationEvidence } from "../../../shared/protocol/board-evidence.ts";
import { type Evidence, weakest } from "../../../shared/protocol/evidence.ts";
import type { Route } from "../../../shared/protocol/route.ts";
import type { OccupancyState } from "../../../shared/protocol/vocabulary.ts";
import { LOOP_TONES, type LoopTone, type Status, type Tone } from "./states.ts";

export const EVIDENCE_WORDS: Record<Evidence, string> = {
  measured: "measured",
  commanded: "commanded",
  simulated: "simulated",
  none: "unconfirmed",
};

/** The best that a reading can look. */
export const EVIDENCE_TONES = {
  measured: "good",
  commanded: "commanded",
  simulated: "simulated",
  none: "unknown",
} as const satisfies Record<Evidence, LoopTone>;

/** Good news is only as good as its evidence, and plain if that was not recorded. Bad news stays bad. */
export function toneGiven(tone: Tone, evidence: Evidence | undefined): Tone {
  if (tone !== "good") return tone;
  return evidence ? EVIDENCE_TONES[evidence] : "plain";
}

/** A reading, with its evidence in words and in its tone. */
export function withEvidence({ text, tone }: Status, evidence: Evidence | undefined): Status {
  const said = evidence && !(evidence === "none" && tone === "unknown");
  return { text: said ? `${text} (${EVIDENCE_WORDS[evidence]})` : text, tone: toneGiven(tone, evidence) };
}

export interface LoopReading {
  readonly state: OccupancyState;
  readonly evidence: Evidence;
  readonly tone: LoopTone;
  /** Those of its transmitters that must be off. */
  readonly onWrongly: readonly string[];
}

/** The payloads and uplinks that are on, and must be off. */
export function onWronglyIn({ alarms }: Board): string[] {
  return alarms
    .filter(({ kind, active }) => active && (kind === "outside-loop" || kind === "uplink-on"))
    .map(({ target }) => target);
}

export function loopReadingOf(board: Board, id: string): LoopReading {
  const occupancy = board.occupancy.find(({ loop }) => loop === id);
  const state = occupancy?.state ?? "unknown";
  const evidence = loopEvidence(board, id);
  const onWrongly = onWronglyIn(board).filter((device) => occupancy?.transmitters.includes(device));
  const tone = state === "lit" ? EVIDENCE_TONES[evidence] : LOOP_TONES[state];
  return { state, evidence, tone: onWrongly.length > 0 ? "alarm" : tone, onWrongly };
}

/** The weakest of a route's loops and gateways, and of the stations at its ends. */
export function routeEvidence(board: Board, { loops, via }: Route, ends: readonly string[]): Evidence {
  return weakest([
    ...loops.map((loop) => loopEvidence(board, loop)),
    ...[...ends, ...via].flatMap((station) => (station === null ? [] : stationEvidence(board, station))),
  ]);
}

/** Names the satellites that do not report, and so may be on in a loop. */
export function describeUnconfirmed(satellites: readonly string[]): string {
  return `${satellites.join(" and ")} ${satellites.length === 1 ? "does" : "do"} not report, and may still be on`;
}
