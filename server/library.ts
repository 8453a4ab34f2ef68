/**
 * `loopkeeper`: configs, orbits, simulated runs and the viewer's side of the protocol, with all of `loopkeeper/design`.
 * Times are milliseconds since 1970, and vectors are Earth-fixed.
 */
export * from "../shared/analysis/library.ts";
export { holderOf, type Pass } from "../shared/orbit/constellation.ts";
export { type Look, lookAt, type Observer, observerAt } from "../shared/orbit/look.ts";
export type { State } from "../shared/orbit/states.ts";
export type { Vector } from "../shared/orbit/vector.ts";
export type { ActionInput } from "../shared/protocol/actions.ts";
export type { Alarm } from "../shared/protocol/alarms.ts";
export { applyEvent, type Board } from "../shared/protocol/board.ts";
export type { EventOf, RunEvent } from "../shared/protocol/events.ts";
export type { FaultInput, InjectedFault } from "../shared/protocol/faults.ts";
export type { BodyOf, RequestName, Results } from "../shared/protocol/requests.ts";
export type { Scene } from "../shared/protocol/scene.ts";
export type { Score } from "../shared/protocol/score.ts";
export type { RunState } from "../shared/protocol/state.ts";
export { PROTOCOL_VERSION } from "../shared/protocol/version.ts";
export type { Snapshot } from "../shared/protocol/viewer.ts";
export { loadConfig } from "./input/configs/load-config.ts";
export {
  type SatelliteState,
  type SimulatedRun,
  type SimulateOptions,
  simulate,
  type TickStates,
} from "./runs/rehearsal/simulate.ts";
