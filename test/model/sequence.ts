import type { Action } from "../../shared/protocol/actions.ts";
import type { ClockRequest } from "../../shared/protocol/clock-request.ts";
import type { Fault } from "../../shared/protocol/faults.ts";
import type { Network } from "./bench/model-device.ts";
import type { DeviceSpec } from "./bench/model-drivers.ts";
import type { DiskState } from "./bench/model-folder.ts";
import type { SceneName } from "./scenes.ts";

// A sequence is plain data, so that one which fails can be printed, shrunk and kept. Its times count from the epoch.

export type Step = { atS: number } & ({ action: Action } | { fault: Fault; forS?: number });

export interface ScenarioSpec {
  readonly scene: SceneName;
  readonly startS: number;
  readonly durationS: number;
  /** `atS` counts from the scenario's start. */
  readonly steps: readonly Step[];
}

/** A command line of `serve`. */
export interface Serving {
  readonly scene: SceneName;
  readonly startS: number;
  readonly rate: number;
  readonly paused: boolean;
  readonly lockstep?: readonly string[];
  /** Served in place of the scene. */
  readonly scenario?: ScenarioSpec | null;
}

export type Ending = "stop" | "kill" | "power cut";

export type Operation =
  | { op: "wait"; ms: number }
  | { op: "act"; action: Action }
  | { op: "inject"; fault: Fault; forS?: number }
  | { op: "clock"; request: ClockRequest }
  | { op: "trip" | "start adapter" | "kill adapter"; device: string }
  | { op: "network"; device: string; state: Network }
  | { op: "disk"; state: DiskState }
  | { op: "sync" }
  | { op: "restart"; after: Ending; downMs: number; change?: Partial<Serving>; newFolder?: boolean }
  | { op: "load"; scenario: ScenarioSpec; trainee: boolean }
  | { op: "branch"; share: number };

/** Operations on a server with real hardware. */
export interface HardwareSequence {
  readonly serving: Serving;
  readonly devices: readonly DeviceSpec[];
  readonly operations: readonly Operation[];
}

/** A scenario on simulated devices, broken off at instants from its start. */
export interface BrokenScenario {
  readonly scenario: ScenarioSpec;
  readonly breaks: readonly { atS: number; by: "stop" | "kill" | "branch" }[];
}

export type Sequence = HardwareSequence | BrokenScenario;
