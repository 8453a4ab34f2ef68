import type { Evidence } from "./evidence.ts";

/** What a scenario can set limits on. docs/rehearsals.md defines each. */
export const METRICS = [
  "darkS",
  "overlapS",
  "outsideLoopS",
  "outageS",
  "spaceHops",
  "interLoopLinks",
  "switchErrorMs",
  "alarms",
  "acknowledgeS",
  "recoverS",
  "unknownS",
] as const;
export type Metric = (typeof METRICS)[number];

export interface Verdict {
  readonly metric: Metric;
  /** The expectation in words, such as `darkS of L1 at most 0`. */
  readonly text: string;
  /** Null if there was nothing to measure, which fails. */
  readonly value: number | null;
  readonly passed: boolean;
  /** Why there was nothing to measure, or why a value within the limits does not pass. */
  readonly note?: string;
}

/** How a scenario went, or has gone so far. Dark time and overlap are what the payloads really did. */
export interface Score {
  readonly scenario: string;
  readonly seed: number;
  readonly start: string;
  /** The time up to which it was scored. */
  readonly end: string;
  readonly finished: boolean;
  readonly passed: boolean;
  readonly expectations: readonly Verdict[];
  /** What kept the scenario from running as written, such as a refused action. Any of these fails it. */
  readonly problems: readonly string[];
  readonly loops: readonly {
    id: string;
    darkS: number;
    overlapS: number;
    /** The time in which a transmitter in or near the loop could not be read. It is neither dark nor lit. */
    unknownS: number;
    /** How long the loop's state rested on each kind of evidence. Kinds with no time are left out. */
    evidenceS: Partial<Record<Evidence, number>>;
  }[];
  readonly outsideLoopS: number;
  /** The time in which any payload, in a loop or outside, could not be read. */
  readonly unknownS: number;
  readonly services: readonly { name: string; outageS: number; availability: number }[];
  readonly handovers: { verified: number; failed: number };
  readonly alarms: readonly {
    id: string;
    raised: string;
    /** Seconds after it was raised, or null if that did not happen. */
    acknowledgeS: number | null;
    recoverS: number | null;
  }[];
}
