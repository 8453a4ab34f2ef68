import { MINUTE_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import type { Candidates } from "./holder-rule.ts";
import { passesFrom } from "./pass-finder.ts";

/** A satellite holds no loop during [fromMs, untilMs). */
export interface Absence {
  readonly target: string;
  readonly fromMs: number;
  readonly untilMs: number;
}

/** An outage that is typed to the minute may begin just after a handover. So short a turn is not worth two more. */
const SHORTEST_TURN_MS = 2 * MINUTE_MS;

function isAbsent(absences: readonly Absence[], target: string, timeMs: number): boolean {
  return absences.some(
    (absence) => absence.target === target && absence.fromMs <= timeMs && timeMs < absence.untilMs,
  );
}

export function edgesMsOf(absences: readonly Absence[]): number[] {
  return absences.flatMap(({ fromMs, untilMs }) => [fromMs, untilMs]);
}

function presentCandidates(candidates: Candidates, absences: readonly Absence[]): Candidates {
  const own = candidates.satellites.map((satellite) => absences.filter(({ target }) => target === satellite));
  return {
    ...candidates,
    stateOf: (index, timeMs) =>
      isAbsent(own[index] ?? [], candidates.satellites[index] ?? "", timeMs)
        ? undefined
        : candidates.stateOf(index, timeMs),
    edgesMs: [...(candidates.edgesMs ?? []), ...edgesMsOf(own.flat())],
  };
}

/** A pass in parts, cut wherever an absence of its satellite begins or ends. */
function partsOf(pass: Pass, absences: readonly Absence[]): Pass[] {
  const cutsMs = edgesMsOf(absences.filter(({ target }) => target === pass.satellite))
    .filter((edgeMs) => edgeMs > pass.entryMs && edgeMs < pass.exitMs)
    .sort((a, b) => a - b);
  return [pass.entryMs, ...new Set(cutsMs)].map((entryMs, index, all) => ({
    ...pass,
    entryMs,
    exitMs: all[index + 1] ?? pass.exitMs,
  }));
}

function merged(parts: readonly Pass[]): Pass[] {
  const passes: Pass[] = [];
  for (const part of parts) {
    const last = passes.at(-1);
    if (last?.satellite === part.satellite && last.exitMs === part.entryMs)
      passes[passes.length - 1] = { ...last, ...part, entryMs: last.entryMs };
    else passes.push(part);
  }
  return passes;
}

/** Gives each very short turn that an absence has left or made to the holder before or after it, if that one is free. */
function withoutSlivers(passes: readonly Pass[], absences: readonly Absence[]): Pass[] {
  const edgesMs = new Set(edgesMsOf(absences));
  return passes.map((pass, index) => {
    const { entryMs, exitMs } = pass;
    if (exitMs - entryMs >= SHORTEST_TURN_MS || !(edgesMs.has(entryMs) || edgesMs.has(exitMs))) return pass;
    const taker = [passes[index - 1], passes[index + 1]].find(
      (other) =>
        other &&
        (other.exitMs === entryMs || other.entryMs === exitMs) &&
        !absences.some(
          ({ target, fromMs, untilMs }) => target === other.satellite && fromMs < exitMs && entryMs < untilMs,
        ),
    );
    return taker ? { ...pass, satellite: taker.satellite, standsIn: true } : pass;
  });
}

/**
 * The constellation with some satellites absent for a time. The rule stays the same: of the others that are on a
 * pass through the loop, the one farthest from the equator holds it. The absent satellite keeps the rest of its pass.
 */
export function withAbsences(constellation: Constellation, absences: readonly Absence[]): Constellation {
  const candidates = (constellation.candidates ?? []).filter(({ satellites }) =>
    absences.some(({ target }) => satellites.includes(target)),
  );
  if (candidates.length === 0) return constellation;
  const standInsOf = passesFrom(candidates.map((each) => presentCandidates(each, absences)));
  const periodsMs = new Map(candidates.map(({ loop, periodMs }) => [loop, periodMs]));

  function replaced(part: Pass): Pass[] {
    const { loop, satellite, entryMs, exitMs } = part;
    if (!isAbsent(absences, satellite, entryMs)) return [part];
    return standInsOf(loop, entryMs, exitMs - 1).map((pass) => ({
      ...pass,
      entryMs: Math.max(pass.entryMs, entryMs),
      exitMs: Math.min(pass.exitMs, exitMs),
      standsIn: true,
    }));
  }

  function passesOf(loop: string, fromMs: number, toMs: number): Pass[] {
    // No satellite holds a loop for longer than this, so each pass is the same whatever span is asked for.
    const aroundMs = 2 * (periodsMs.get(loop) ?? 0);
    const [firstMs, lastMs] = [fromMs - aroundMs, toMs + aroundMs];
    if (!absences.some((absence) => absence.fromMs <= lastMs && absence.untilMs > firstMs))
      return constellation.passesOf(loop, fromMs, toMs);
    const parts = constellation.passesOf(loop, firstMs, lastMs).flatMap((pass) => partsOf(pass, absences));
    return merged(withoutSlivers(merged(parts.flatMap(replaced)), absences)).filter(
      ({ entryMs, exitMs }) => exitMs > fromMs && entryMs <= toMs,
    );
  }

  return { ...constellation, passesOf };
}
