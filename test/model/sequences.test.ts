import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { drawSequence } from "./draw-sequence.ts";
import { play } from "./play.ts";
import { shrink } from "./shrink.ts";
import { Tally } from "./tally.ts";

const QUICK_RUN = 150;
const MOST_FAILURES = 10;
const count = Number(process.env.SEQUENCES ?? QUICK_RUN);
const firstSeed = Number(process.env.FIRST_SEED ?? 1);

/** Without these, the rules would hold only because nothing happens. */
const MUST_OCCUR = [
  "checked: payload on",
  "checked: uplink on",
  "checked: off for mute",
  "checked: off for trip",
  "checked: off for inhibit",
  "checked: off for cover",
  "checked: off for take-out",
  "checked: off for scenario's mute",
  "checked: off for scenario's end",
  "checked: on, and named at a stop",
  "checked: score",
  "checked: score with a fault on hardware",
  "checked: broken scenario scores as the unbroken one",
  "trip: ended by a pass",
  "steps in lockstep",
  "steps while paused",
];

it(`never has a transmitter on that must be off, nor says that all is well when it is not, in ${count} sequences`, {
  timeout: 120_000 + count * 1000,
}, async () => {
  const tally = new Tally();
  const failures: string[] = [];
  for (let seed = firstSeed; seed < firstSeed + count && failures.length < MOST_FAILURES; seed++) {
    const drawn = drawSequence(seed);
    const found = await play(drawn, tally);
    if (found) {
      const { sequence, violation } = await shrink(drawn, found);
      console.error(`Seed ${seed}: ${violation.message}\n${JSON.stringify(sequence)}`);
      failures.push(`Seed ${seed}: ${violation.message}`);
    }
    // A sequence never lets the real event loop turn, and Vitest needs it.
    await setImmediate();
  }
  if (count > QUICK_RUN) console.log(`${tally}`);
  expect(failures).toEqual([]);
  if (firstSeed === 1 && count >= QUICK_RUN)
    expect([...tally.counts.keys()]).toEqual(expect.arrayContaining(MUST_OCCUR));
});
