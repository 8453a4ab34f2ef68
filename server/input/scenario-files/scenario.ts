import type { Action } from "../../../shared/protocol/actions.ts";
import type { Fault } from "../../../shared/protocol/faults.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Metric } from "../../../shared/protocol/score.ts";

export type ScenarioStep =
  | { readonly atMs: number; readonly fault: Fault; readonly forMs?: number | undefined }
  | { readonly atMs: number; readonly action: Action; readonly by: string; readonly refused: boolean };

export interface Expectation {
  readonly metric: Metric;
  /** The loop, service or alarms that it is about. Without one, it is about all. */
  readonly of?: string | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

/** How often a campaign draws a fault, on each of its targets. */
export interface FaultRate {
  readonly fault: Fault;
  readonly targets: readonly string[];
  readonly perDay: number;
  readonly meanMs: number;
}

/** A scenario with its config read, its times solved and its names checked. It is plain data. */
export interface Scenario {
  readonly name: string;
  readonly description: string;
  readonly briefing: string;
  readonly scene: Scene;
  readonly startMs: number;
  readonly endMs: number;
  readonly seed: number;
  /** In order of time. */
  readonly steps: readonly ScenarioStep[];
  readonly expectations: readonly Expectation[];
}

/** A scenario, with what a campaign needs of its file. */
export interface ScenarioFile extends Scenario {
  readonly rates: readonly FaultRate[];
  /** A preset's name or an absolute path, and the settings that the file lays over it. */
  readonly written: { readonly config: string; readonly settings: unknown };
}
