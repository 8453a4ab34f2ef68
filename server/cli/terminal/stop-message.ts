import type { Stopped } from "../../runs/run-host.ts";
import { EXIT_NEGATIVE } from "./exit-codes.ts";

/** Says whether every payload is known to be off, and whether all is stored. */
export function printStopped({ run, unconfirmed, unreached }: Stopped): void {
  const problems = [
    unconfirmed.length > 0 && `Not confirmed off: ${unconfirmed.join(", ")}. Check the hardware.`,
    run?.unstored &&
      "The journal could not be written, and lacks the end of this run. A restart will not have its last mutes and other actions.",
  ].filter(Boolean);
  if (problems.length > 0) {
    console.error(`Stopped. ${problems.join("\n")}`);
    process.exitCode = EXIT_NEGATIVE;
  } else {
    console.log(
      run ? `Every payload ${unreached ? "that has an adapter " : ""}is muted. Stopped.` : "Stopped.",
    );
  }
}
