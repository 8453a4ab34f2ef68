#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CommanderError } from "commander";
import { InputError } from "../../shared/errors/input-error.ts";
import { packageRoot } from "../input/files/package-root.ts";
import { tableLines } from "../reports/formats/text-table.ts";
import * as adapter from "./commands/adapter.ts";
import * as channel from "./commands/channel.ts";
import * as check from "./commands/check.ts";
import * as conformance from "./commands/conformance.ts";
import * as design from "./commands/design.ts";
import * as exportCommand from "./commands/export.ts";
import * as init from "./commands/init.ts";
import * as journal from "./commands/journal.ts";
import * as look from "./commands/look.ts";
import * as rehearse from "./commands/rehearse.ts";
import * as relay from "./commands/relay.ts";
import * as replay from "./commands/replay.ts";
import * as route from "./commands/route.ts";
import * as schedule from "./commands/schedule.ts";
import * as serve from "./commands/serve.ts";
import * as token from "./commands/token.ts";
import { CliCommand } from "./flags/common-flags.ts";
import { keepHeapSmall } from "./small-heap.ts";
import { EXIT_BAD_INPUT } from "./terminal/exit-codes.ts";

/** In the order of the help. */
const COMMANDS = [
  serve,
  rehearse,
  replay,
  journal,
  schedule,
  look,
  route,
  design,
  exportCommand,
  init,
  check,
  adapter,
  channel,
  conformance,
  token,
  relay,
];

const SERVERS = ["serve", "replay", "relay"];

async function presetHelp(): Promise<string> {
  const { listPresets } = await import("../input/configs/presets.ts");
  const lines = tableLines(
    [
      { title: "", cell: ({ name }) => name },
      { title: "", cell: ({ description }) => description },
    ],
    listPresets(),
  );
  const presets = [...lines].slice(1).map((line) => `  ${line}`);
  return `\nCONFIG is the path of a YAML or JSON file, or a preset:\n${presets.join("").trimEnd()}`;
}

async function run(args: string[]): Promise<void> {
  const { version, description } = JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8"));
  const program = new CliCommand("loopkeeper").description(description).version(version).exitOverride();
  for (const command of COMMANDS) command.register(program);
  program.hook("preAction", (_, command) => {
    if (SERVERS.includes(command.name())) keepHeapSmall();
  });
  // Commander cannot wait for help text, and reading the presets would slow every other start.
  if (args.length === 0 || args.some((arg) => ["help", "--help", "-h"].includes(arg))) {
    program.addHelpText("afterAll", await presetHelp());
  }
  await program.parseAsync(args, { from: "user" });
}

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early. Exiting here would keep a server from muting its payloads.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) process.stderr.write(`Cannot write the output: ${error.message}\n`);
    process.exitCode = EXIT_BAD_INPUT;
  });
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof InputError) process.stderr.write(`${error.message}\n`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
}
