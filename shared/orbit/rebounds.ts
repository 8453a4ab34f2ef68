import type { Pass } from "./constellation.ts";
import type { Candidates, HolderChange } from "./holder-rule.ts";

type FindPasses = (fromMs: number, toMs: number) => Pass[];

/** No correction of an orbit moves a handover by more than this share of the period. */
const LONGEST_REBOUND = 1 / 8;

function changesOf(passes: readonly Pass[]): HolderChange[] {
  return passes.flatMap(({ satellite, entryMs, exitMs }, index) => [
    { timeMs: entryMs, holder: satellite },
    ...(passes[index + 1]?.entryMs === exitMs ? [] : [{ timeMs: exitMs, holder: undefined }]),
  ]);
}

/**
 * New elements can put a satellite back to before a handover that has just taken place, which would then be undone
 * and made again. The loop stays with its new holder through such a rebound.
 */
export function withoutRebounds(findPasses: FindPasses, candidates: Candidates): FindPasses {
  const { loop, jumpsAt } = candidates;
  if (!jumpsAt) return findPasses;
  const longestMs = candidates.periodMs * LONGEST_REBOUND;

  function isRebound(changes: readonly HolderChange[], index: number): boolean {
    const [handover, back, again] = [changes[index - 1], changes[index], changes[index + 1]];
    if (!handover || !back || !again) return false;
    return (
      back.holder === changes[index - 2]?.holder &&
      again.holder === handover.holder &&
      Math.max(back.timeMs - handover.timeMs, again.timeMs - back.timeMs) <= longestMs &&
      [handover, back].some(({ holder }) => holder !== undefined && jumpsAt?.(holder, back.timeMs))
    );
  }

  return (fromMs, toMs) => {
    // A pass is shorter than its orbit, so this has all the changes that bear on the passes asked for.
    const aroundMs = candidates.periodMs + 3 * longestMs;
    const changes = changesOf(findPasses(fromMs - aroundMs, toMs + aroundMs));
    const kept = changes
      .map((change, index) => ({
        ...change,
        holder: changes[index - Number(isRebound(changes, index))]?.holder,
      }))
      .filter(({ holder }, index, all) => holder !== all[index - 1]?.holder);
    return kept.flatMap(({ holder: satellite, timeMs: entryMs }, index) => {
      const exitMs = kept[index + 1]?.timeMs ?? entryMs;
      return satellite !== undefined && exitMs > fromMs && entryMs <= toMs
        ? { loop, satellite, entryMs, exitMs }
        : [];
    });
  };
}
