import type { Violation } from "./oracle/violation.ts";
import { play } from "./play.ts";
import type { Sequence } from "./sequence.ts";

/** The fields that a sequence can do without. */
const OPTIONAL = ["change", "newFolder", "forS", "cannotMute"];
/** The numbers for which 0 is the simplest value. */
const DELAYS = ["latencyMs", "settleMs", "downMs"];

/** Every value that is `value` with one thing left out, at any depth. */
function* simpler(value: unknown): Generator<unknown> {
  if (Array.isArray(value)) {
    for (let index = value.length - 1; index >= 0; index--) yield value.toSpliced(index, 1);
    for (const [index, item] of value.entries())
      for (const less of simpler(item)) yield value.with(index, less);
  } else if (typeof value === "object" && value !== null) {
    for (const [key, item] of Object.entries(value)) {
      if (OPTIONAL.includes(key))
        yield Object.fromEntries(Object.entries(value).filter(([other]) => other !== key));
      if (DELAYS.includes(key) && item !== 0) yield { ...value, [key]: 0 };
      for (const less of simpler(item)) yield { ...value, [key]: less };
    }
  }
}

/** A sequence that breaks the same rule, and from which nothing more can be left out. */
export async function shrink(sequence: Sequence, violation: Violation) {
  for (const candidate of simpler(sequence) as Generator<Sequence>) {
    const found = await play(candidate);
    if (found?.rule === violation.rule) return shrink(candidate, found);
  }
  return { sequence, violation };
}
