import { DAY_MS, MINUTE_MS, SECOND_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import { type Contest, type Standing, standingAt, type Turn, turnsBetween } from "./holder-rule.ts";

/** A fixed stretch of time, solved on its own. */
interface Block {
  /** The holder at its start, which is also the end of the block before. */
  readonly first: string | undefined;
  /** The changes after its start, up to and including its end. */
  readonly turns: readonly Turn[];
}

const CELLS_PER_ORBIT = 100;
const SHORTEST_CELL_MS = 20 * SECOND_MS;
const LONGEST_CELL_MS = 20 * MINUTE_MS;
const CELLS_PER_BLOCK = 8;
const BLOCKS_KEPT = 512;
/** A pass ends at the equator at the latest, so only elements that describe no Earth orbit are cut here. */
const LONGEST_PASS_MS = 100 * DAY_MS;

/**
 * A loop's passes under the holder rule. The holder is sampled on a grid that is fixed in time, and each
 * change is solved for, so no answer depends on the range asked for or on earlier questions.
 */
class PassFinder {
  readonly #contest: Contest;
  readonly #cellMs: number;
  readonly #blocks = new Map<number, Block>();
  /** The end of the block that was solved last, which is usually the start of the next. */
  #latest: Standing | undefined;

  constructor(contest: Contest) {
    const cellMs = Math.round(contest.periodMs / CELLS_PER_ORBIT) || LONGEST_CELL_MS;
    this.#contest = contest;
    this.#cellMs = Math.min(Math.max(cellMs, SHORTEST_CELL_MS), LONGEST_CELL_MS);
  }

  /** The passes that include any instant of [fromMs, toMs], in order. */
  passes(fromMs: number, toMs: number): Pass[] {
    if (!Number.isFinite(toMs - fromMs)) throw new RangeError("Passes need a finite span.");
    const blockMs = this.#cellMs * CELLS_PER_BLOCK;
    const passes: Pass[] = [];
    let index = Math.floor(fromMs / blockMs);
    let current = this.#turnBefore(index);
    const endAt = (exitMs: number): void => {
      const { holder: satellite, timeMs: entryMs } = current;
      if (satellite === undefined || exitMs <= fromMs || entryMs > toMs) return;
      passes.push({ loop: this.#contest.loop, satellite, entryMs, exitMs });
    };
    for (; index * blockMs <= toMs + (current.holder === undefined ? 0 : LONGEST_PASS_MS); index++) {
      for (const turn of this.#block(index).turns) {
        endAt(turn.timeMs);
        if (turn.timeMs > toMs) return passes;
        current = turn;
      }
    }
    endAt(index * blockMs);
    return passes;
  }

  /** The turn that is under way at the start of a block. */
  #turnBefore(index: number): Turn {
    const blockMs = this.#cellMs * CELLS_PER_BLOCK;
    const holder = this.#block(index).first;
    let earlier = index;
    while (holder !== undefined && (index - earlier) * blockMs < LONGEST_PASS_MS) {
      const turn = this.#block(--earlier).turns.at(-1);
      if (turn) return turn;
    }
    return { timeMs: earlier * blockMs, holder };
  }

  #block(index: number): Block {
    const known = this.#blocks.get(index);
    if (known) return known;
    const turns: Turn[] = [];
    const startMs = index * CELLS_PER_BLOCK * this.#cellMs;
    const first = this.#latest?.timeMs === startMs ? this.#latest : standingAt(this.#contest, startMs);
    for (let cell = 0, start = first; cell < CELLS_PER_BLOCK; cell++) {
      const end = standingAt(this.#contest, start.timeMs + this.#cellMs);
      turns.push(...turnsBetween(this.#contest, start, end));
      start = this.#latest = end;
    }
    const block = { first: first.holder, turns };
    if (this.#blocks.size >= BLOCKS_KEPT) this.#blocks.delete(this.#blocks.keys().next().value ?? index);
    this.#blocks.set(index, block);
    return block;
  }
}

/** `passesOf` for a constellation whose loops are decided by these contests. */
export function passesFrom(contests: readonly Contest[]): Constellation["passesOf"] {
  const finders = new Map(contests.map((contest) => [contest.loop, new PassFinder(contest)]));
  return (loop, fromMs, toMs) => {
    const finder = finders.get(loop);
    if (!finder) throw new RangeError(`There is no loop ${loop}.`);
    return finder.passes(fromMs, toMs);
  };
}
