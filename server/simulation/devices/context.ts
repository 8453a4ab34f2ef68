import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Clock } from "../kernel/clock.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Timeline } from "../kernel/timeline.ts";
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
