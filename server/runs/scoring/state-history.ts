/** A picture can label no more spans than this. Beyond it, neighbours of one class merge. */
const MAX_LABELLED = 400;
/** Beyond this the oldest spans go. The totals stay whole. */
const MAX_SPANS = 4000;

export interface StateSpan<Value, Class> {
  readonly kind: Class;
  /** Undefined once it is merged with its neighbours. */
  readonly value: Value | undefined;
  readonly startMs: number;
  readonly endMs: number;
}

/** One loop's or service's state through time, with the time spent in each class of state. */
export class StateHistory<Value, Class extends string> {
  readonly #classOf: (value: Value) => Class;
  readonly #totalsMs = new Map<Class, number>();
  #spans: StateSpan<Value, Class>[] = [];
  #mergeAt = MAX_LABELLED;
  #value: Value;
  #sinceMs: number;

  constructor(value: NoInfer<Value>, startMs: number, classOf: (value: Value) => Class) {
    this.#value = value;
    this.#sinceMs = startMs;
    this.#classOf = classOf;
  }

  set(value: Value, timeMs: number): void {
    if (timeMs > this.#sinceMs) {
      const span = this.#running(timeMs);
      this.#totalsMs.set(span.kind, this.totalMs(span.kind, timeMs));
      if (this.#spans.push(span) > this.#mergeAt) this.#merge();
      this.#sinceMs = timeMs;
    }
    this.#value = value;
  }

  /** Forgets the past, and keeps the state. */
  restart(timeMs: number): void {
    this.#totalsMs.clear();
    this.#spans = [];
    this.#sinceMs = timeMs;
  }

  totalMs(kind: Class, nowMs: number): number {
    const runningMs = this.#classOf(this.#value) === kind ? Math.max(0, nowMs - this.#sinceMs) : 0;
    return (this.#totalsMs.get(kind) ?? 0) + runningMs;
  }

  spans(nowMs: number): StateSpan<Value, Class>[] {
    return nowMs > this.#sinceMs ? [...this.#spans, this.#running(nowMs)] : [...this.#spans];
  }

  #running(endMs: number): StateSpan<Value, Class> {
    return { kind: this.#classOf(this.#value), value: this.#value, startMs: this.#sinceMs, endMs };
  }

  #merge(): void {
    const merged: StateSpan<Value, Class>[] = [];
    for (const span of this.#spans) {
      const last = merged.at(-1);
      if (last?.kind === span.kind)
        merged[merged.length - 1] = { ...last, value: undefined, endMs: span.endMs };
      else merged.push(span);
    }
    this.#spans = merged.slice(-MAX_SPANS);
    this.#mergeAt = this.#spans.length + MAX_LABELLED;
  }
}
