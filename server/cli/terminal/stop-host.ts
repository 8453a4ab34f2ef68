import { LiveRun } from "../../runs/live/live-run.ts";
import type { RunHost } from "../../runs/run-host.ts";
import { EXIT_NEGATIVE } from "./exit-codes.ts";

/** Stops a host, and says whether every payload is known to be off and all is stored. */
export async function stopHost(host: RunHost): Promise<void> {
  const run = host.current instanceof LiveRun ? host.current : undefined;
  const unreached = run?.engine.hub.links.some(({ kind, peer }) => kind === "payload" && !peer);
  const unconfirmed = await host.stop();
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
