import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { OccupancyState } from "../../../shared/protocol/vocabulary.ts";
import type { LoopTruth } from "../../simulation/kernel/event-log.ts";
import { StateHistory } from "./state-history.ts";

/** What a loop may have been while it was unknown. */
type Possibility = "maybe-dark" | "maybe-overlap";

export type LoopHistory = StateHistory<LoopTruth, OccupancyState, Evidence | Possibility>;

/** Nobody was observing, so any two of its satellites may have been on, or none. */
export const UNOBSERVED: LoopTruth = { transmitters: [], unknown: ["?", "?"], evidence: "none" };

function stateOf({ transmitters, unknown = [] }: LoopTruth): OccupancyState {
  if (transmitters.length > 1) return "overlap";
  if (unknown.length > 0) return "unknown";
  return transmitters.length === 1 ? "lit" : "dark";
}

function tagsOf(truth: LoopTruth): (Evidence | Possibility)[] {
  const { transmitters, unknown = [], evidence } = truth;
  const tags: (Evidence | Possibility)[] = evidence ? [evidence] : [];
  if (stateOf(truth) !== "unknown") return tags;
  if (transmitters.length === 0) tags.push("maybe-dark");
  if (transmitters.length + unknown.length > 1) tags.push("maybe-overlap");
  return tags;
}

export function loopHistory(startMs: number): LoopHistory {
  return new StateHistory(UNOBSERVED, startMs, stateOf, tagsOf);
}

/** The truth, now that a satellite in or near the loop turns out not to have been reporting. */
export function doubting(satellite: string, truth: LoopTruth): LoopTruth {
  const transmitters = truth.transmitters.filter((id) => id !== satellite);
  return { transmitters, unknown: [...new Set(truth.unknown).add(satellite)], evidence: "none" };
}
