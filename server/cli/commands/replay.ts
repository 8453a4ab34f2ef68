import type { Command } from "commander";
import { DATA_HELP, RUN_HELP, rateFlag } from "../flags/common-flags.ts";
import { withNetworkFlags } from "../flags/network-flags.ts";

export function register(program: Command): void {
  const command = program
    .command("replay")
    .description("serve a recorded run to the dashboard; no adapter can connect")
    .argument("<DIR>", DATA_HELP)
    .option("--run <ID>", RUN_HELP)
    .option("--start <TIME>", "where to begin (default: the run's start)")
    .option("--rate <R>", "recorded seconds per second", rateFlag, 1)
    .option("--paused", "start with the clock stopped")
    .option("--branch", "start a new, simulated run from --start, to try another recovery");
  withNetworkFlags(command).action(async (folder, flags) =>
    (await import("../running/serve-replay.ts")).serveReplay(folder, flags),
  );
}
