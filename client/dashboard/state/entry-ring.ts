import type { Description } from "../wording/describe-event.ts";
import { TONE_SIGNS, type Tone } from "../wording/states.ts";

/** An event, or without `seq` and `time` a note of the page's own. */
export interface LogEntry extends Description {
  readonly seq?: number;
  readonly time?: string;
}

export function noteOf(text: string): LogEntry {
  return { text, tone: "plain", routine: false };
}

const TONES = Object.keys(TONE_SIGNS) as Tone[];
const ROUTINE = 0x80;
/** The usual sentence has about 60. Far longer ones leave room for fewer entries. */
const BYTES_PER_ENTRY = 120;
const MAX_TEXT_BYTES = 2000;

const END_OF_TEXT = "\0";
const TEXTS_PER_DECODE = 1000;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * The latest entries, in memory that is set aside once. A console stays open for months, and a hundred
 * thousand objects would lengthen every garbage collection. An entry's index counts all that came before it.
 */
export class EntryRing {
  /** The index of the oldest entry that is kept, and of the next to come. */
  first = 0;
  end = 0;

  readonly capacity: number;
  readonly #seqs: Float64Array;
  readonly #timesMs: Float64Array;
  readonly #flags: Uint8Array;
  /** Where each text starts, counted over all the bytes that were ever written. */
  readonly #starts: Float64Array;
  readonly #lengths: Uint16Array;
  /** Longer than `#lap` by one text, so that none has to be split where the ring closes. */
  readonly #bytes: Uint8Array;
  readonly #lap: number;
  #written = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.#seqs = new Float64Array(capacity);
    this.#timesMs = new Float64Array(capacity);
    this.#flags = new Uint8Array(capacity);
    this.#starts = new Float64Array(capacity);
    this.#lengths = new Uint16Array(capacity);
    this.#lap = capacity * BYTES_PER_ENTRY + 2 * MAX_TEXT_BYTES;
    this.#bytes = new Uint8Array(this.#lap + MAX_TEXT_BYTES);
  }

  push({ seq, time, tone, routine, text }: LogEntry): void {
    const at = this.#written % this.#lap;
    const room = this.#bytes.subarray(at, at + MAX_TEXT_BYTES - 1);
    const { written } = encoder.encodeInto(text.replaceAll(END_OF_TEXT, " "), room);
    this.#bytes[at + written] = 0;
    const slot = this.end++ % this.capacity;
    this.#seqs[slot] = seq ?? Number.NaN;
    this.#timesMs[slot] = Date.parse(time ?? "");
    this.#flags[slot] = TONES.indexOf(tone) | (routine ? ROUTINE : 0);
    this.#starts[slot] = this.#written;
    this.#lengths[slot] = written;
    this.#written += written + 1;
    this.first = Math.max(this.first, this.end - this.capacity);
    while ((this.#starts[this.first % this.capacity] ?? 0) < this.#written - this.#lap) this.first++;
  }

  isNote(index: number): boolean {
    return Number.isNaN(this.#seqs[index % this.capacity]);
  }

  isRoutine(index: number): boolean {
    return (this.#flags[index % this.capacity] ?? 0) >= ROUTINE;
  }

  toneAt(index: number): Tone {
    return TONES[(this.#flags[index % this.capacity] ?? 0) % ROUTINE] ?? "plain";
  }

  /** The texts from `index` on, as many as lie side by side. A call to the decoder costs more than a text. */
  textsFrom(index: number, most = TEXTS_PER_DECODE): string[] {
    const startOf = (entry: number): number => this.#starts[entry % this.capacity] ?? 0;
    const at = startOf(index) % this.#lap;
    let last = index;
    while (last + 1 < Math.min(this.end, index + most) && at + startOf(last + 1) - startOf(index) < this.#lap)
      last++;
    const length = startOf(last) - startOf(index) + (this.#lengths[last % this.capacity] ?? 0);
    return decoder.decode(this.#bytes.subarray(at, at + length)).split(END_OF_TEXT);
  }

  at(index: number): LogEntry {
    const slot = index % this.capacity;
    const timeMs = this.#timesMs[slot] ?? Number.NaN;
    return {
      seq: this.isNote(index) ? undefined : this.#seqs[slot],
      time: Number.isNaN(timeMs) ? undefined : new Date(timeMs).toISOString(),
      tone: this.toneAt(index),
      routine: this.isRoutine(index),
      text: this.textsFrom(index, 1)[0] ?? "",
    };
  }
}
