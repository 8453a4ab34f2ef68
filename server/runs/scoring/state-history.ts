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

/** One loop's or service's state through time, with the time spent in each class of state and under each tag. */
export class StateHistory<Value, Class extends string, Tag extends string = never> {
  readonly #classOf: (value: Value) => Class;
  readonly #tagsOf: (value: Value) => readonly Tag[];
  readonly #totalsMs = new Map<Class | Tag, number>();
  #spans: StateSpan<Value, Class>[] = [];
  #mergeAt = MAX_LABELLED;
  #value: Value;
  #sinceMs: number;

  constructor(
    value: NoInfer<Value>,
    startMs: number,
    classOf: (value: Value) => Class,
    tagsOf: (value: Value) => readonly Tag[] = () => [],
  ) {
    this.#value = value;
    this.#sinceMs = startMs;
    this.#classOf = classOf;
    this.#tagsOf = tagsOf;
  }

  set(value: Value, timeMs: number): void {
    if (timeMs > this.#sinceMs) {
      const span = this.#running(timeMs);
      this.#count(this.#value, timeMs - this.#sinceMs);
      if (this.#spans.push(span) > this.#mergeAt) this.#merge();
      this.#sinceMs = timeMs;
    }
    this.#value = value;
  }

  /** The state was `value` in [fromMs, toMs), and then as before. */
  interrupt(value: Value, fromMs: number, toMs: number): void {
    const before = this.#value;
    this.set(value, fromMs);
    this.set(before, toMs);
  }

  /** Corrects the state in [fromMs, toMs), as far back as the spans are not merged. */
  revise(fromMs: number, toMs: number, corrected: (value: Value) => Value): void {
    if (fromMs >= toMs) return;
    const later: { value: Value; startMs: number }[] = [];
    while (this.#sinceMs > fromMs) {
      const { value, startMs = 0 } = this.#spans.at(-1) ?? {};
      if (value === undefined) break;
      this.#spans.pop();
      this.#count(value, startMs - this.#sinceMs);
      later.unshift({ value: this.#value, startMs: this.#sinceMs });
      [this.#value, this.#sinceMs] = [value, startMs];
    }
    const changes = [{ value: this.#value, startMs: fromMs }, ...later];
    for (const [index, { value, startMs }] of changes.entries()) {
      if (startMs < toMs) this.set(corrected(value), startMs);
      if ((changes[index + 1]?.startMs ?? Infinity) > toMs) this.set(value, Math.max(startMs, toMs));
    }
  }

  /** Forgets the past, and keeps the state. */
  restart(timeMs: number): void {
    this.#totalsMs.clear();
    this.#spans = [];
    this.#sinceMs = timeMs;
  }

  totalMs(kind: Class | Tag, nowMs: number): number {
    const runningMs = this.#kindsOf(this.#value).includes(kind) ? Math.max(0, nowMs - this.#sinceMs) : 0;
    return (this.#totalsMs.get(kind) ?? 0) + runningMs;
  }

  spans(nowMs: number): StateSpan<Value, Class>[] {
    return nowMs > this.#sinceMs ? [...this.#spans, this.#running(nowMs)] : [...this.#spans];
  }

  #kindsOf(value: Value): (Class | Tag)[] {
    return [this.#classOf(value), ...this.#tagsOf(value)];
  }

  #count(value: Value, ms: number): void {
    for (const kind of this.#kindsOf(value)) this.#totalsMs.set(kind, (this.#totalsMs.get(kind) ?? 0) + ms);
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
