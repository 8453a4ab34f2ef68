import { DAY_MS, MINUTE_MS, SECOND_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import {
  type Candidates,
  changesBetween,
  type HolderChange,
  type HolderSample,
  sampleAt,
} from "./holder-rule.ts";

/** A fixed interval of time, solved independently of the others. */
interface Block {
  /** The holder at its start, which is also the end of the block before. */
  readonly first: string | undefined;
  /** The changes after its start, up to and including its end. */
  readonly changes: readonly HolderChange[];
}

const CELLS_PER_ORBIT = 100;
const SHORTEST_CELL_MS = 20 * SECOND_MS;
const LONGEST_CELL_MS = 20 * MINUTE_MS;
const CELLS_PER_BLOCK = 8;
const BLOCKS_KEPT = 512;
/** A real pass ends at the equator at the latest. This limit only stops the search for nonsensical elements. */
const LONGEST_PASS_MS = 100 * DAY_MS;

/**
 * A loop's passes under the holder rule. The holder is sampled on a grid that is fixed in time, and each
 * change is solved for, so no answer depends on the range asked for or on earlier questions.
 */
class PassFinder {
  readonly #candidates: Candidates;
  readonly #cellMs: number;
  readonly #blocks = new Map<number, Block>();
  /** The end of the block that was solved last, which is usually the start of the next. */
  #latest: HolderSample | undefined;

  constructor(candidates: Candidates) {
    const cellMs = Math.round(candidates.periodMs / CELLS_PER_ORBIT) || LONGEST_CELL_MS;
    this.#candidates = candidates;
    this.#cellMs = Math.min(Math.max(cellMs, SHORTEST_CELL_MS), LONGEST_CELL_MS);
  }

  /** The passes that include any instant of [fromMs, toMs], in order. */
  passes(fromMs: number, toMs: number): Pass[] {
    if (!Number.isFinite(toMs - fromMs)) throw new RangeError("Passes need a finite span.");
    const blockMs = this.#cellMs * CELLS_PER_BLOCK;
    const passes: Pass[] = [];
    let index = Math.floor(fromMs / blockMs);
    let current = this.#changeBefore(index);
    const endAt = (exitMs: number): void => {
      const { holder: satellite, timeMs: entryMs } = current;
      if (satellite === undefined || exitMs <= fromMs || entryMs > toMs) return;
      passes.push({ loop: this.#candidates.loop, satellite, entryMs, exitMs });
    };
    for (; index * blockMs <= toMs + (current.holder === undefined ? 0 : LONGEST_PASS_MS); index++) {
      for (const change of this.#block(index).changes) {
        endAt(change.timeMs);
        if (change.timeMs > toMs) return passes;
        current = change;
      }
    }
    endAt(index * blockMs);
    return passes;
  }

  /** The last change of holder at or before the start of a block. */
  #changeBefore(index: number): HolderChange {
    const blockMs = this.#cellMs * CELLS_PER_BLOCK;
    const holder = this.#block(index).first;
    let earlier = index;
    while (holder !== undefined && (index - earlier) * blockMs < LONGEST_PASS_MS) {
      const change = this.#block(--earlier).changes.at(-1);
      if (change) return change;
    }
    return { timeMs: earlier * blockMs, holder };
  }

  #block(index: number): Block {
    const known = this.#blocks.get(index);
    if (known) return known;
    const changes: HolderChange[] = [];
    const startMs = index * CELLS_PER_BLOCK * this.#cellMs;
    const first = this.#latest?.timeMs === startMs ? this.#latest : sampleAt(this.#candidates, startMs);
    for (let cell = 0, start = first; cell < CELLS_PER_BLOCK; cell++) {
      const end = sampleAt(this.#candidates, start.timeMs + this.#cellMs);
      changes.push(...changesBetween(this.#candidates, start, end));
      start = this.#latest = end;
    }
    const block = { first: first.holder, changes };
    if (this.#blocks.size >= BLOCKS_KEPT) this.#blocks.delete(this.#blocks.keys().next().value ?? index);
    this.#blocks.set(index, block);
    return block;
  }
}

/** `passesOf` for a constellation whose loops follow the holder rule. */
export function passesFrom(allCandidates: readonly Candidates[]): Constellation["passesOf"] {
  const finders = new Map(allCandidates.map((candidates) => [candidates.loop, new PassFinder(candidates)]));
  return (loop, fromMs, toMs) => {
    const finder = finders.get(loop);
    if (!finder) throw new RangeError(`There is no loop ${loop}.`);
    return finder.passes(fromMs, toMs);
  };
}
