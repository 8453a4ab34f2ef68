import type { Constellation } from "../../shared/orbit/constellation.ts";
import { distance } from "../../shared/orbit/vector.ts";
import { isoTime, SECOND_MS } from "../../shared/time/units.ts";

export interface Handover {
  readonly time: string;
  readonly loop: string;
  readonly outgoing: string;
  readonly incoming: string;
  /** Null if either partner cannot be propagated. */
  readonly separationKm: number | null;
}

const PASSES_PER_BATCH = 50;

function batchOf(constellation: Constellation, fromMs: number, toMs: number): Handover[] {
  const changes = constellation.loops.flatMap(({ id }) => {
    const passes = constellation.passesOf(id, fromMs - 1, toMs);
    return passes.flatMap((pass, index) => {
      const outgoing = passes[index - 1]?.satellite;
      return outgoing !== undefined && pass.entryMs >= fromMs && pass.entryMs < toMs
        ? { pass, outgoing }
        : [];
    });
  });
  // The sort is stable, so simultaneous handovers stay in the order of their loops.
  return changes
    .sort((a, b) => a.pass.entryMs - b.pass.entryMs)
    .map(({ pass: { loop, satellite: incoming, entryMs }, outgoing }) => {
      const [a, b] = [outgoing, incoming].map((id) => constellation.stateOf(id, entryMs)?.positionKm);
      const separationKm = a && b ? Math.round(distance(a, b) * 1000) / 1000 : null;
      return { time: isoTime(entryMs), loop, outgoing, incoming, separationKm };
    });
}

/** The handovers of [fromMs, toMs), by time and then loop. Memory doesn't grow with the span. */
export function* handoversOf(
  constellation: Constellation,
  fromMs: number,
  toMs: number,
): Generator<Handover> {
  const batchMs = Math.ceil(constellation.dwellS * SECOND_MS * PASSES_PER_BATCH);
  for (let startMs = fromMs; startMs < toMs; startMs += batchMs) {
    yield* batchOf(constellation, startMs, Math.min(startMs + batchMs, toMs));
  }
}
