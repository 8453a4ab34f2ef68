import { type Command, Option } from "commander";
import { JSON_HELP, numberFlag, seedFlag } from "../flags/common-flags.ts";

export function register(program: Command): void {
  program
    .command("rehearse")
    .description("run scenarios as fast as possible, and score them")
    .argument("<SCENARIO...>", 'a file, a folder of them, a shipped scenario\'s name, or "all" of those')
    .option("--json", JSON_HELP)
    .option("--junit <FILE>", "write JUnit XML")
    .option("--debrief <FILE>", "write a self-contained HTML debrief")
    .option("--data <DIR>", "record a journal there, for replay")
    .option("--seed <S>", "in place of the scenario's", seedFlag)
    .addOption(
      new Option("--runs <N>", "a campaign: this many runs with random faults, on all cores")
        .argParser(numberFlag("--runs", { min: 1, max: 100_000, whole: true }))
        .conflicts(["junit", "debrief", "data"]),
    )
    .option("--save-worst <FILE>", "save a campaign's worst run as a scenario")
    .action(async (given, flags) =>
      (await import("../running/rehearse-scenarios.ts")).rehearseScenarios(given, flags),
    );
}
