/** Enough for a picture of years. Beyond it the oldest spans go; the totals stay whole. */
const MAX_SPANS = 20_000;

export interface LaneSpan<Value> {
  readonly value: Value;
  readonly startMs: number;
  readonly endMs: number;
}

/** One thing's state through time, with the time spent in each class of state. */
export class Lane<Value, Class extends string> {
  readonly #classOf: (value: Value) => Class;
  readonly #totalsMs = new Map<Class, number>();
  #spans: LaneSpan<Value>[] = [];
  #value: Value;
  #sinceMs: number;

  constructor(value: Value, startMs: number, classOf: (value: Value) => Class) {
    this.#value = value;
    this.#sinceMs = startMs;
    this.#classOf = classOf;
  }

  set(value: Value, timeMs: number): void {
    if (timeMs > this.#sinceMs) {
      const kind = this.#classOf(this.#value);
      this.#totalsMs.set(kind, this.totalMs(kind, timeMs));
      this.#spans.push({ value: this.#value, startMs: this.#sinceMs, endMs: timeMs });
      if (this.#spans.length > MAX_SPANS) this.#spans = this.#spans.slice(MAX_SPANS / 4);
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

  spans(nowMs: number): LaneSpan<Value>[] {
    const running = { value: this.#value, startMs: this.#sinceMs, endMs: nowMs };
    return nowMs > this.#sinceMs ? [...this.#spans, running] : [...this.#spans];
  }
}
