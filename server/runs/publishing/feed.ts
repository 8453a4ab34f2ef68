import { Subject } from "rxjs";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { applyEvent, type Board } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Frame, Readings } from "../../../shared/protocol/frame.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Source } from "../../../shared/protocol/viewer.ts";
import type { EventStore } from "../journal/event-store.ts";
import type { RunRecord } from "../journal/run-journal.ts";
import { OccupancyHistory } from "./occupancy-history.ts";

/** All that a feed holds of a run. */
export interface FeedState {
  readonly run: string;
  readonly scene: Scene;
  readonly constellation: Constellation;
  readonly source: Source;
  /** Must hold an event before it is published. */
  readonly store: EventStore;
  readonly board: Board;
  readonly frame: Frame;
}

/** What viewers are told of a scenario. Its name and description would give a trainee the fault away. */
export function sourceOf({ scenario, trainee }: Pick<RunRecord, "scenario" | "trainee">): Source {
  if (!scenario) return {};
  const { name, description, briefing, startMs, endMs } = scenario;
  const told = trainee ? { name: "drill", description: briefing } : { name, description };
  return { scenario: { ...told, startMs, endMs } };
}

/**
 * A run as its viewers see it, whether it is live, replayed or relayed. Nothing here can command anything.
 * Its fields exist from the first `reset` on, and the API lets no viewer in before that.
 */
export class Feed implements FeedState {
  /** The run was replaced, and every viewer needs a new snapshot. */
  readonly resets$ = new Subject<void>();
  readonly events$ = new Subject<readonly RunEvent[]>();
  readonly frames$ = new Subject<Frame>();
  readonly readings$ = new Subject<Readings>();
  run!: string;
  scene!: Scene;
  constellation!: Constellation;
  source!: Source;
  store!: EventStore;
  /** Always holds exactly the events that `events$` has given. */
  board!: Board;
  frame!: Frame;
  history!: OccupancyHistory;

  reset(state: FeedState): void {
    Object.assign(this, state);
    this.history = new OccupancyHistory(state.store, state.board.seq, state.board.occupancy);
    this.resets$.next();
  }

  /** `board` is that after the events, for a caller that has folded them already. */
  publish(events: readonly RunEvent[], frame: Frame, board = events.reduce(applyEvent, this.board)): void {
    for (const event of events) this.history.take(event);
    this.board = board;
    this.frame = frame;
    if (events.length > 0) this.events$.next(events);
  }

  show(frame: Frame): void {
    this.frame = frame;
    this.frames$.next(frame);
  }

  /** The first `limit` published events after `since` that are still kept. */
  eventsAfter(since: number, limit: number): RunEvent[] {
    return this.store.scan({ afterSeq: since, beforeSeq: this.board.seq + 1, limit });
  }
}
