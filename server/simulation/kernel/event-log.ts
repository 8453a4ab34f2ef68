import { Subject } from "rxjs";
import type { EventBody, RunEvent } from "../../../shared/protocol/events.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Scheduler } from "./scheduler.ts";

export type NoteBody =
  | { readonly type: "fault"; readonly fault: InjectedFault }
  /** The payloads that really transmit in a loop, whatever the server has been able to hear. */
  | { readonly type: "lit"; readonly loop: string; readonly transmitters: readonly string[] }
  /** Those that really transmit without a window. */
  | { readonly type: "strays"; readonly satellites: readonly string[] }
  /** A step of the scenario's timeline was taken. */
  | { readonly type: "step"; readonly index: number; readonly problem: string | null };

/** What an instructor knows and a trainee must not. Notes are journalled like events, but never published. */
export type Note = NoteBody & {
  /** Of the last event before it. */
  readonly seq: number;
  readonly timeMs: number;
};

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
