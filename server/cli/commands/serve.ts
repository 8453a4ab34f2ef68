import { Option } from "commander";
import { PASSWORD_VARIABLE } from "../../input/redis-address.ts";
import { type CliCommand, CONFIG_HELP, rateFlag, seedFlag } from "../flags/common-flags.ts";
import { withNetworkFlags } from "../flags/network-flags.ts";

function names(list: string, earlier: string[] = []): string[] {
  return [...earlier, ...list.split(",").map((name) => name.trim().normalize())];
}

export function register(program: CliCommand): void {
  const command = program
    .command("serve")
    .description("run a constellation, with its dashboard, API and simulated adapters")
    .argument("[CONFIG]", `${CONFIG_HELP} (default: n4)`)
    .option("--start <TIME>", 'an ISO 8601 time, or "now" (default: the epoch)')
    .option("--rate <R>", "simulated seconds per second", rateFlag, 1)
    .option("--paused", "start with the clock stopped")
    .addOption(
      new Option("--live", "lock the clock to UTC").conflicts(["start", "rate", "paused", "lockstep"]),
    )
    .option("--data <DIR>", "where the journal is kept; a restart goes on with it (default: a new folder)")
    .number("--keep-mb <MB>", "remove the oldest events beyond this size", { min: 1, max: 1e9 }, 1024)
    .addOption(
      new Option(
        "--scenario <SCENARIO>",
        "play and score a scenario: a file, or a shipped one's name",
      ).conflicts(["start", "live"]),
    )
    .option("--trainee", "leave the scenario's actions out, for a person to find")
    .option("--debrief <FILE>", "write the debrief there when the scenario ends or the server stops")
    .option("--seed <S>", "decides which commands a fault loses or delays", seedFlag)
    .option(
      "--no-adapters",
      "start no simulated adapters: a device is unknown until its own adapter connects",
    )
    .option(
      "--simulate <IDS>",
      "simulate these again, though an outside adapter has had them in this --data",
      names,
    )
    .option(
      "--lockstep <IDS>",
      "advance each tick only once these devices' adapters have finished the last",
      names,
    )
    .number(
      "--lockstep-timeout <S>",
      "raise an alarm for one that takes longer",
      { min: 0.1, max: 86_400 },
      10,
    )
    .option("--redis <URL>", `publish the run there, for relays (password: $${PASSWORD_VARIABLE})`);
  withNetworkFlags(command).action(async (config, flags) =>
    (await import("../running/serve-run.ts")).serveRun(config, flags),
  );
}
