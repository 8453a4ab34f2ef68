import { signal } from "@preact/signals";
import { needsAttention } from "../wording/states.ts";
import { EntryRing, type LogEntry } from "./entry-ring.ts";

export const LOG_LEVELS = ["notable", "problems", "all"] as const;

export interface LogFilter {
  /** `notable` leaves out the routine steps of a nominal run, and `problems` all that went well. */
  readonly show: (typeof LOG_LEVELS)[number];
  /** Words that must all occur, in any case. */
  readonly text: string;
}

type Matcher = (index: number, sentence: string) => boolean;

function matcherOf(ring: EntryRing, { show, text }: LogFilter): Matcher {
  const words = (text.match(/\S+/g) ?? []).map((word) => {
    const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    // S1 is not the start of S12.
    return new RegExp(/\d$/.test(word) ? `${literal}(?!\\d)` : literal, "i");
  });
  return (index, sentence) => {
    if (ring.isNote(index)) return true;
    if (show !== "all" && ring.isRoutine(index)) return false;
    if (show === "problems" && !needsAttention(ring.toneAt(index))) return false;
    return words.every((word) => word.test(sentence));
  };
}

/** The latest events, filtered as they arrive, so that the cost of one does not grow with the log. */
export class FilteredLog {
  readonly filter = signal<LogFilter>({ show: "notable", text: "" });
  /** How many entries have passed the filter since it was set, those since dropped included. */
  readonly passed = signal(0);

  readonly #ring: EntryRing;
  /** The ring's indexes of the entries that passed, itself a ring from `#dropped` to `#passed`. */
  readonly #shown: Float64Array;
  #matches: Matcher;
  #clearedAt = 0;
  #dropped = 0;
  #passed = 0;

  constructor(capacity = 100_000) {
    this.#ring = new EntryRing(capacity);
    this.#shown = new Float64Array(capacity);
    this.#matches = matcherOf(this.#ring, this.filter.peek());
  }

  /** Leaves out what has not been published, or rows would shift under a reader who scrolls. */
  get shownCount(): number {
    return Math.max(0, this.passed.peek() - this.#dropped);
  }

  /** Entries that pass the filter, newest first, after the `skip` newest. Each keeps its `index` for good. */
  newest(skip: number, count: number): (LogEntry & { index: number })[] {
    return Array.from({ length: Math.max(0, Math.min(count, this.shownCount - skip)) }, (_, row) => {
      const index = this.#indexOf(this.passed.peek() - 1 - skip - row);
      return { ...this.#ring.at(index), index };
    });
  }

  add(entry: LogEntry): void {
    this.#ring.push(entry);
    while (this.#dropped < this.#passed && this.#indexOf(this.#dropped) < this.#ring.first) this.#dropped++;
    this.#addIfMatching(this.#ring.end - 1, entry.text);
  }

  /** Whether it has had to drop an entry since it was cleared. */
  get full(): boolean {
    return this.#ring.first > this.#clearedAt;
  }

  /** Puts entries in the place of all that comes before the event `seq`. */
  replaceBefore(seq: number, entries: readonly LogEntry[]): void {
    const { first, end } = this.#ring;
    const all = Array.from({ length: end - first }, (_, place) => this.#ring.at(first + place));
    const at = all.findLastIndex((entry) => entry.seq === seq);
    if (at < 0) return;
    this.clear();
    for (const entry of [...entries, ...all.slice(at)]) this.add(entry);
    this.setFilter({});
  }

  clear(): void {
    this.#ring.first = this.#ring.end;
    this.#clearedAt = this.#ring.end;
    this.setFilter({});
  }

  setFilter(change: Partial<LogFilter>): void {
    const filter = { ...this.filter.peek(), ...change };
    this.#matches = matcherOf(this.#ring, filter);
    this.#dropped = 0;
    this.#passed = 0;
    for (let index = this.#ring.first; index < this.#ring.end; ) {
      for (const sentence of this.#ring.textsFrom(index)) this.#addIfMatching(index++, sentence);
    }
    this.publish();
    this.filter.value = filter;
  }

  /** Tells the page of what has been added. */
  publish(): void {
    this.passed.value = this.#passed;
  }

  #indexOf(place: number): number {
    return this.#shown[place % this.#shown.length] ?? 0;
  }

  #addIfMatching(index: number, sentence: string): void {
    if (this.#matches(index, sentence)) this.#shown[this.#passed++ % this.#shown.length] = index;
  }
}
