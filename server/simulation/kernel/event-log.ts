import { Subject } from "rxjs";
import type { EventBody, RunEvent } from "../../../shared/protocol/events.ts";
import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Scheduler } from "./scheduler.ts";

/** The payloads that really transmit in a loop, whatever an injected fault keeps the server from hearing. */
export interface LoopTruth {
  readonly transmitters: readonly string[];
  /** Those in or near the loop of which even that is not known. */
  readonly unknown?: readonly string[] | undefined;
  readonly evidence?: Evidence | undefined;
}

export type NoteBody =
  | { readonly type: "fault"; readonly fault: InjectedFault }
  | ({ readonly type: "lit"; readonly loop: string } & LoopTruth)
  /** Those that really transmit without a window, and the payloads and outside stations that cannot be read. */
  | { readonly type: "strays"; readonly satellites: readonly string[]; readonly unknown?: readonly string[] }
  /** It is only now found that nothing has been known of a device since `sinceMs`, and when it was `near` each loop. */
  | {
      readonly type: "silent";
      readonly satellite: string;
      readonly sinceMs: number;
      readonly near: readonly { loop: string; startMs: number; endMs: number }[];
    }
  /** The run did not go as its scenario says. */
  | { readonly type: "problem"; readonly problem: string }
  /** Transmitters are now switched off for a stop or at the scenario's end. What comes of that is not scored. */
  | { readonly type: "stand-down" }
  /** A step of the scenario's timeline was taken. */
  | { readonly type: "step"; readonly index: number; readonly problem: string | null };

/** What an instructor knows and a trainee must not. Notes are journalled like events, but never published. */
export type Note = NoteBody & {
  /** Of the last event before it. */
  readonly seq: number;
  readonly timeMs: number;
};

interface Aside {
  event(event: RunEvent): void;
  note(note: NoteBody): void;
}

/** Gives each event its sequence number and time. */
export class EventLog {
  readonly events$ = new Subject<RunEvent>();
  readonly notes$ = new Subject<Note>();
  readonly #scheduler: Scheduler;
  #seq: number;
  #aside: Aside | undefined;

  constructor(scheduler: Scheduler, lastSeq = 0) {
    this.#scheduler = scheduler;
    this.#seq = lastSeq;
  }

  emit(body: EventBody, timeMs = this.#scheduler.nowMs): void {
    const seq = this.#aside ? this.#seq : ++this.#seq;
    const event = Object.assign({ seq, type: body.type, time: isoTime(timeMs) }, body);
    if (this.#aside) this.#aside.event(event);
    else this.events$.next(event);
  }

  note(body: NoteBody): void {
    if (this.#aside) this.#aside.note(body);
    else this.notes$.next({ seq: this.#seq, timeMs: this.#scheduler.nowMs, ...body });
  }

  /** While time that is already recorded is run again, events and notes go to `aside` alone, and are not counted. */
  divert(aside: Aside | undefined): void {
    this.#aside = aside;
  }
}
