import { VirtualTime } from "./bench/virtual-time.ts";
import { Violation } from "./oracle/violation.ts";
import { playBrokenScenario } from "./play-broken-scenario.ts";
import { playHardware } from "./play-hardware.ts";
import type { Sequence } from "./sequence.ts";
import { Tally } from "./tally.ts";

/** The rule that the product breaks in a sequence, if any. An error that nothing catches breaks one too. */
export async function play(sequence: Sequence, tally = new Tally()): Promise<Violation | undefined> {
  const time = new VirtualTime();
  try {
    await time.install(() =>
      "breaks" in sequence ? playBrokenScenario(sequence, time, tally) : playHardware(sequence, time, tally),
    );
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return error;
    return new Violation("uncaught error", error instanceof Error ? `${error.stack}` : `${error}`);
  }
}
