import { DAY_MS, MINUTE_MS, SECOND_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import {
  type Candidates,
  changesBetween,
  type HolderChange,
  type HolderSample,
  sampleAt,
} from "./holder-rule.ts";
import { indexAt } from "./index-at.ts";
import { withoutRebounds } from "./rebounds.ts";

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
function passFinder(candidates: Candidates): (fromMs: number, toMs: number) => Pass[] {
  const wantedCellMs = Math.round(candidates.periodMs / CELLS_PER_ORBIT) || LONGEST_CELL_MS;
  const cellMs = Math.min(Math.max(wantedCellMs, SHORTEST_CELL_MS), LONGEST_CELL_MS);
  const blockMs = cellMs * CELLS_PER_BLOCK;
  const edgesMs = candidates.edgesMs?.toSorted((a, b) => a - b) ?? [];
  const blocks = new Map<number, Block>();
  /** The end of the block that was solved last, which is usually the start of the next. */
  let latest: HolderSample | undefined;

  /** The grid after the start of a block, and both sides of each edge in it, so that no hole in a table is missed. */
  function sampleTimesMs(startMs: number): number[] {
    const gridMs = Array.from({ length: CELLS_PER_BLOCK }, (_, cell) => startMs + (cell + 1) * cellMs);
    const [first, last] = [startMs, startMs + blockMs].map(
      (timeMs) => indexAt(edgesMs, (edgeMs) => edgeMs, timeMs) + 1,
    );
    const ownEdgesMs = edgesMs.slice(first, last).flatMap((edgeMs) => [edgeMs - 1, edgeMs]);
    return [...gridMs, ...ownEdgesMs].sort((a, b) => a - b);
  }

  function blockAt(index: number): Block {
    const known = blocks.get(index);
    if (known) return known;
    const changes: HolderChange[] = [];
    const first = latest?.timeMs === index * blockMs ? latest : sampleAt(candidates, index * blockMs);
    let start = first;
    for (const timeMs of sampleTimesMs(first.timeMs)) {
      const end = sampleAt(candidates, timeMs);
      changes.push(...changesBetween(candidates, start, end));
      start = latest = end;
    }
    const block = { first: first.holder, changes };
    if (blocks.size >= BLOCKS_KEPT) blocks.delete(blocks.keys().next().value ?? index);
    blocks.set(index, block);
    return block;
  }

  /** The last change of holder at or before the start of a block. */
  function changeBefore(index: number): HolderChange {
    const holder = blockAt(index).first;
    let earlier = index;
    while (holder !== undefined && (index - earlier) * blockMs < LONGEST_PASS_MS) {
      const change = blockAt(--earlier).changes.at(-1);
      if (change) return change;
    }
    return { timeMs: earlier * blockMs, holder };
  }

  return (fromMs, toMs) => {
    if (!Number.isFinite(toMs - fromMs)) throw new RangeError("Passes need a finite span.");
    const passes: Pass[] = [];
    let index = Math.floor(fromMs / blockMs);
    let current = changeBefore(index);
    const endAt = (exitMs: number): void => {
      const { holder: satellite, timeMs: entryMs } = current;
      if (satellite === undefined || exitMs <= fromMs || entryMs > toMs) return;
      passes.push({ loop: candidates.loop, satellite, entryMs, exitMs });
    };
    for (; index * blockMs <= toMs + (current.holder === undefined ? 0 : LONGEST_PASS_MS); index++) {
      for (const change of blockAt(index).changes) {
        endAt(change.timeMs);
        if (change.timeMs > toMs) return passes;
        current = change;
      }
    }
    endAt(index * blockMs);
    return passes;
  };
}

/** `passesOf` for a constellation whose loops follow the holder rule. */
export function passesFrom(allCandidates: readonly Candidates[]): Constellation["passesOf"] {
  const finders = new Map(
    allCandidates.map((candidates) => [candidates.loop, withoutRebounds(passFinder(candidates), candidates)]),
  );
  return (loop, fromMs, toMs) => {
    const finder = finders.get(loop);
    if (!finder) throw new RangeError(`There is no loop ${loop}.`);
    return finder(fromMs, toMs);
  };
}
