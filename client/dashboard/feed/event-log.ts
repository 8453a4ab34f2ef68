import { signal } from "@preact/signals";
import type { Description } from "../wording/describe-event.ts";

/** An event, or without `seq` and `time` a note of the page's own. */
export interface LogEntry extends Description {
  readonly seq?: number;
  readonly time?: string;
}

export interface LogFilter {
  readonly routine: boolean;
  /** Words that must all occur, in any case. */
  readonly text: string;
}

function matcherOf({ routine, text }: LogFilter): (entry: LogEntry) => boolean {
  const words = (text.match(/\S+/g) ?? []).map((word) => {
    const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    // S1 is not the start of S12.
    return new RegExp(/\d$/.test(word) ? `${literal}(?!\\d)` : literal, "i");
  });
  return (entry) =>
    entry.seq === undefined || ((routine || !entry.routine) && words.every((word) => word.test(entry.text)));
}

/** The latest events, filtered as they arrive, so that the cost of one does not grow with the log. */
export class EventLog {
  readonly filter = signal<LogFilter>({ routine: false, text: "" });
  /** How many entries have passed the filter since it was set, those since dropped included. */
  readonly passed = signal(0);

  readonly #capacity: number;
  readonly #entries: LogEntry[] = [];
  #shown: LogEntry[] = [];
  #matches = matcherOf(this.filter.peek());
  #passed = 0;

  constructor(capacity = 100_000) {
    this.#capacity = capacity;
  }

  /** Leaves out what has not been published, or rows would shift under a reader who scrolls. */
  get shownCount(): number {
    return Math.max(0, this.#shown.length - (this.#passed - this.passed.peek()));
  }

  /** Entries that pass the filter, newest first, after the `skip` newest. */
  newest(skip: number, count: number): LogEntry[] {
    const end = Math.max(0, this.shownCount - skip);
    return this.#shown.slice(Math.max(0, end - count), end).reverse();
  }

  add(entry: LogEntry): void {
    this.#entries.push(entry);
    if (this.#matches(entry)) {
      this.#shown.push(entry);
      this.#passed++;
    }
    // Dropping moves every entry, so it is done seldom.
    if (this.#entries.length >= this.#capacity * 1.05) {
      const dropped = this.#entries.splice(0, this.#entries.length - this.#capacity);
      this.#shown.splice(0, dropped.filter(this.#matches).length);
    }
  }

  note(text: string): void {
    this.add({ text, tone: "plain", routine: false });
  }

  setFilter(change: Partial<LogFilter>): void {
    const filter = { ...this.filter.peek(), ...change };
    this.#matches = matcherOf(filter);
    this.#shown = this.#entries.filter(this.#matches);
    this.#passed = this.#shown.length;
    this.filter.value = filter;
    this.publish();
  }

  /** Tells the page of what has been added. */
  publish(): void {
    this.passed.value = this.#passed;
  }
}
