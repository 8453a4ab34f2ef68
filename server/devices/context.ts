import type { Constellation } from "../../shared/orbit/constellation.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import type { Clock } from "../simulation/clock.ts";
import type { EventLog } from "../simulation/event-log.ts";
import type { Timeline } from "../simulation/timeline.ts";
import type { DeviceHub } from "./device-hub.ts";

/** What every part of a run that works with devices is given. */
export interface Context {
  readonly scene: Scene;
  readonly constellation: Constellation;
  readonly clock: Clock;
  readonly timeline: Timeline;
  readonly log: EventLog;
  readonly hub: DeviceHub;
}
