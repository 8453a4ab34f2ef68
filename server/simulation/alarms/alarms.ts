import { merge, type Observable } from "rxjs";
import type { AlarmKind } from "../../../shared/protocol/alarm-kinds.ts";
import { type Alarm, alarmSchema, isListed, type Severity } from "../../../shared/protocol/alarms.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

/** Something that is wrong at present. */
export interface AlarmCondition {
  readonly kind: AlarmKind;
  readonly target: string;
  readonly severity: Severity;
  readonly message: string;
  /** The alarm is raised only once the condition has lasted this long. */
  readonly afterMs?: number;
  /** Conditions with the same timer count their time together, so that a change from one to another delays no alarm. */
  readonly timer?: string;
  /** The alarm is not raised before this instant. */
  readonly notBeforeMs?: number;
  /** The alarm is raised once the condition has lasted this long, whatever `notBeforeMs` says. */
  readonly longestMs?: number;
}

/** Finds the conditions that hold now. It calls `wakeAt` with any instant at which they change by time alone. */
type AlarmCheck = (wakeAt: (timeMs: number) => void) => Iterable<AlarmCondition>;

type AlarmChange = EventOf<"alarm">["change"];

/** After a restart, a failed command is found again only when its time-outs have run again. */
const TIMEOUTS_TO_REDISCOVER = 4;

/** The list of alarms, and their lives: raised, acknowledged, shelved and cleared. */
export class Alarms {
  readonly #timeoutMs: number;
  readonly #scheduler: Scheduler;
  readonly #log: EventLog;
  readonly #watches: { evaluate(): void; restartTimers(): void }[] = [];
  readonly #alarms = new Map<string, Alarm>();
  readonly #restored: Set<string>;
  #startMs: number;
  #stopped = false;

  constructor(restored: readonly Alarm[], timeoutS: number, scheduler: Scheduler, log: EventLog) {
    this.#restored = new Set(restored.map(({ id }) => id));
    this.#startMs = scheduler.nowMs;
    this.#timeoutMs = timeoutS * SECOND_MS;
    this.#scheduler = scheduler;
    this.#log = log;
    this.adopt(restored);
  }

  /** Puts a journal's alarms in the place of these. The conditions keep the time for which they have lasted. */
  adopt(stored: readonly Alarm[]): void {
    this.#alarms.clear();
    // Parsing strips what belongs to the event that an alarm was stored in.
    for (const alarm of stored.map((event) => alarmSchema.parse(event))) {
      this.#alarms.set(alarm.id, alarm);
      if (alarm.shelvedUntil !== null) this.#unshelveAt(alarm.id, alarm.shelvedUntil);
    }
    for (const { evaluate } of this.#watches) evaluate();
  }

  /** Times every condition afresh. A shelved alarm stays so until its time, unless time has gone back. */
  shiftTime(byMs: number): void {
    this.#startMs += byMs;
    for (const alarm of this.#alarms.values()) {
      if (byMs < 0) this.unshelve(alarm);
      else if (alarm.shelvedUntil !== null) this.#unshelveAt(alarm.id, alarm.shelvedUntil);
    }
    for (const { evaluate, restartTimers } of this.#watches) {
      restartTimers();
      evaluate();
    }
  }

  get listed(): Alarm[] {
    return [...this.#alarms.values()].filter(isListed);
  }

  /** Keeps the alarms of some kinds in line with what `check` finds, once all reports of an instant are in. */
  watch(kinds: readonly AlarmKind[], changes: readonly Observable<unknown>[], check: AlarmCheck): void {
    const scheduler = this.#scheduler;
    let sinceMs = new Map<string, number>();
    let wake: TaskHandle | undefined;
    const evaluate = scheduler.job("alarm", () => {
      const { nowMs } = scheduler;
      const before = sinceMs;
      let wakeMs = Infinity;
      const wakeAt = (timeMs: number): void => {
        if (timeMs > nowMs) wakeMs = Math.min(wakeMs, timeMs);
      };
      const found = new Set<string>();
      sinceMs = new Map();
      for (const condition of check(wakeAt)) {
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
      if (wakeMs < Infinity) wake = scheduler.at(wakeMs, evaluate);
    });
    this.#watches.push({ evaluate, restartTimers: () => sinceMs.clear() });
    merge(...changes).subscribe(evaluate);
    evaluate();
  }

  raise({ kind, target, severity, message }: AlarmCondition): void {
    const id = `${kind}/${target}`;
    const known = this.#alarms.get(id);
    if (!known?.active) {
      const raised = isoTime(this.#scheduler.nowMs);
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
      // An alarm that turns critical must be acknowledged again.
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
    const shelvedUntil = isoTime(this.#scheduler.nowMs + forMs);
    this.#set("shelved", { ...alarm, shelvedUntil }, by);
    this.#unshelveAt(alarm.id, shelvedUntil);
  }

  unshelve(alarm: Alarm, by?: string): void {
    if (alarm.shelvedUntil !== null) this.#set("unshelved", { ...alarm, shelvedUntil: null }, by);
  }

  /** Freezes the list, so that the mute at shutdown neither raises an alarm nor clears one. */
  stop(): void {
    this.#stopped = true;
  }

  /** An alarm from before a restart stays active until this time, by which its cause is found again if it still holds. */
  #rediscoveredByMs(kind: AlarmKind): number {
    return this.#startMs + (kind === "command-failed" ? TIMEOUTS_TO_REDISCOVER * this.#timeoutMs : 1);
  }

  #unshelveAt(id: string, until: string): void {
    this.#scheduler.at(Date.parse(until), () => {
      const alarm = this.#alarms.get(id);
      if (alarm?.shelvedUntil === until) this.unshelve(alarm);
    });
  }

  #set(change: AlarmChange, alarm: Alarm, by?: string): void {
    if (this.#stopped) return;
    // A shelved alarm is remembered after it has cleared, so that it stays shelved if it comes back.
    if (isListed(alarm) || alarm.shelvedUntil !== null) this.#alarms.set(alarm.id, alarm);
    else this.#alarms.delete(alarm.id);
    this.#log.emit({ type: "alarm", change, ...alarm, ...(by !== undefined && { by }) });
  }
}
