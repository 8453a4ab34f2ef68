import type { Observable } from "rxjs";
import type { Constellation } from "../../shared/orbit/constellation.ts";
import type { Board } from "../../shared/protocol/board.ts";
import type { RunEvent } from "../../shared/protocol/events.ts";
import type { Frame, Readings } from "../../shared/protocol/frame.ts";
import type { Scene } from "../../shared/protocol/scene.ts";

/** A run as its viewers see it. Nothing here can command anything. */
export interface Feed {
  readonly run: string;
  readonly scene: Scene;
  readonly constellation: Constellation;
  /** Always holds exactly the events that `events$` has given. */
  readonly board: Board;
  readonly frame: Frame;
  readonly events$: Observable<readonly RunEvent[]>;
  readonly frames$: Observable<Frame>;
  readonly readings$: Observable<Readings>;
  /** See `EventStore.after`. */
  eventsAfter(since: number, limit: number): RunEvent[];
}
