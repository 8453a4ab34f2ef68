import { merge, type Observable } from "rxjs";
import {
  type Alarm,
  type AlarmKind,
  alarmSchema,
  isListed,
  type Severity,
} from "../../../shared/protocol/alarms.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";

/** Something that is wrong at present. */
export interface Condition {
  readonly kind: AlarmKind;
  readonly target: string;
  readonly severity: Severity;
  readonly message: string;
  /** It is nominal until it has lasted this long. */
  readonly afterMs?: number;
  /** Conditions that share this count their time together, so that turning into each other resets nothing. */
  readonly timer?: string;
  /** It is nominal until this instant. */
  readonly notBeforeMs?: number;
  /** But never once it has lasted this long. */
  readonly longestMs?: number;
}

/** Finds the conditions that hold now. It calls `wakeAt` with any instant at which they change by time alone. */
export type Look = (wakeAt: (timeMs: number) => void) => Iterable<Condition>;

type Change = EventOf<"alarm">["change"];

/** After a restart, a command's time-outs have to run again before its alarm has its cause back. */
const TIMEOUTS_TO_REDISCOVER = 4;

/** The list of alarms, and their lives: raised, acknowledged, shelved and cleared. */
export class Alarms {
  readonly #context: Context;
  readonly #alarms = new Map<string, Alarm>();
  readonly #restored: Set<string>;
  #startMs: number;
  #stopped = false;

  constructor(context: Context, restored: readonly Alarm[]) {
    const { timeline } = context;
    this.#restored = new Set(restored.map(({ id }) => id));
    this.#startMs = timeline.nowMs;
    this.#context = context;
    // Parsing strips what belongs to the event that an alarm was stored in.
    for (const alarm of restored.map((stored) => alarmSchema.parse(stored))) {
      this.#alarms.set(alarm.id, alarm);
      if (alarm.shelvedUntil !== null) this.#unshelveAt(alarm.id, alarm.shelvedUntil);
    }
    timeline.jumps$.subscribe((byMs) => {
      this.#startMs += byMs;
      for (const alarm of this.#alarms.values()) {
        if (byMs < 0) this.unshelve(alarm);
        else if (alarm.shelvedUntil !== null) this.#unshelveAt(alarm.id, alarm.shelvedUntil);
      }
    });
  }

  get listed(): Alarm[] {
    return [...this.#alarms.values()].filter(isListed);
  }

  /** Keeps the alarms of some kinds in line with what `look` finds, once all reports of an instant are in. */
  watch(kinds: readonly AlarmKind[], changes: readonly Observable<unknown>[], look: Look): void {
    const { timeline } = this.#context;
    let sinceMs = new Map<string, number>();
    let wake: Appointment | undefined;
    const judge = timeline.job("judge", () => {
      const { nowMs } = timeline;
      const before = sinceMs;
      let wakeMs = Infinity;
      const wakeAt = (timeMs: number): void => {
        if (timeMs > nowMs) wakeMs = Math.min(wakeMs, timeMs);
      };
      const found = new Set<string>();
      sinceMs = new Map();
      for (const condition of look(wakeAt)) {
        const id = `${condition.kind}/${condition.target}`;
        if (found.has(id)) continue;
        found.add(id);
        const timer = condition.timer ?? id;
        const startMs = before.get(timer) ?? nowMs;
        const { afterMs = 0, notBeforeMs = -Infinity, longestMs = Infinity } = condition;
        const dueMs = Math.min(Math.max(startMs + afterMs, notBeforeMs), startMs + longestMs);
        sinceMs.set(timer, startMs);
        if (dueMs <= nowMs || this.#alarms.get(id)?.active) this.raise(condition);
        else wakeAt(dueMs);
      }
      for (const { id, kind, target, active } of this.#alarms.values()) {
        if (!active || !kinds.includes(kind) || found.has(id)) continue;
        const keepUntilMs = this.#restored.has(id) ? this.#rediscoveredByMs(kind) : -Infinity;
        if (nowMs < keepUntilMs) wakeAt(keepUntilMs);
        else this.resolve(kind, target);
      }
      wake?.cancel();
      if (wakeMs < Infinity) wake = timeline.at(wakeMs, judge);
    });
    timeline.jumps$.subscribe(() => sinceMs.clear());
    merge(timeline.jumps$, ...changes).subscribe(judge);
    judge();
  }

  raise({ kind, target, severity, message }: Condition): void {
    const id = `${kind}/${target}`;
    const known = this.#alarms.get(id);
    if (!known?.active) {
      const raised = isoTime(this.#context.timeline.nowMs);
      const shelvedUntil = known?.shelvedUntil ?? null;
      this.#set("raised", {
        id,
        kind,
        target,
        severity,
        message,
        raised,
        active: true,
        acknowledged: false,
        shelvedUntil,
      });
    } else if (known.message !== message || known.severity !== severity) {
      // What has become critical has not been seen yet.
      const worse = severity === "critical" && known.severity !== severity;
      this.#set("updated", {
        ...known,
        severity,
        message,
        ...(worse && { acknowledged: false, shelvedUntil: null }),
      });
    }
  }

  resolve(kind: AlarmKind, target: string): void {
    const alarm = this.#alarms.get(`${kind}/${target}`);
    if (alarm?.active) this.#set("cleared", { ...alarm, active: false });
  }

  acknowledge(alarm: Alarm, by: string): void {
    if (!alarm.acknowledged) this.#set("acknowledged", { ...alarm, acknowledged: true }, by);
  }

  shelve(alarm: Alarm, forMs: number, by: string): void {
    const shelvedUntil = isoTime(this.#context.timeline.nowMs + forMs);
    this.#set("shelved", { ...alarm, shelvedUntil }, by);
    this.#unshelveAt(alarm.id, shelvedUntil);
  }

  unshelve(alarm: Alarm, by?: string): void {
    if (alarm.shelvedUntil !== null) this.#set("unshelved", { ...alarm, shelvedUntil: null }, by);
  }

  /** Leaves every alarm as it is: muting the payloads to stop is no fault, and mends none. */
  stop(): void {
    this.#stopped = true;
  }

  /** By when an alarm from before a restart has its cause back, if that still holds. */
  #rediscoveredByMs(kind: AlarmKind): number {
    const timeoutMs = this.#context.scene.switching.timeoutS * SECOND_MS;
    return this.#startMs + (kind === "command-failed" ? TIMEOUTS_TO_REDISCOVER * timeoutMs : 1);
  }

  #unshelveAt(id: string, until: string): void {
    this.#context.timeline.at(Date.parse(until), () => {
      const alarm = this.#alarms.get(id);
      if (alarm?.shelvedUntil === until) this.unshelve(alarm);
    });
  }

  #set(change: Change, alarm: Alarm, by?: string): void {
    if (this.#stopped) return;
    // A shelf outlasts its alarm, so that one which comes and goes stays quiet.
    if (isListed(alarm) || alarm.shelvedUntil !== null) this.#alarms.set(alarm.id, alarm);
    else this.#alarms.delete(alarm.id);
    this.#context.log.emit({ type: "alarm", change, ...alarm, ...(by !== undefined && { by }) });
  }
}
