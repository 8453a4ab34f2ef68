import { Subject } from "rxjs";
import type { EventBody, RunEvent } from "../../../shared/protocol/events.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Note, NoteBody } from "./notes.ts";
import type { Scheduler } from "./scheduler.ts";

/** Gives each event its sequence number and time. */
export class EventLog {
  readonly events$ = new Subject<RunEvent>();
  readonly notes$ = new Subject<Note>();
  readonly #scheduler: Scheduler;
  #seq: number;

  constructor(scheduler: Scheduler, lastSeq = 0) {
    this.#scheduler = scheduler;
    this.#seq = lastSeq;
  }

  emit(body: EventBody, timeMs = this.#scheduler.nowMs): void {
    this.events$.next(Object.assign({ seq: ++this.#seq, type: body.type, time: isoTime(timeMs) }, body));
  }

  note(body: NoteBody): void {
    this.notes$.next({ seq: this.#seq, timeMs: this.#scheduler.nowMs, ...body });
  }
}
