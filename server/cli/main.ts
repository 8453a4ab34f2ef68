#!/usr/bin/env node
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { InputError } from "../../shared/input/input-error.ts";
import { packageRoot } from "../config/package-root.ts";
import { EXIT_BAD_INPUT } from "./exit-codes.ts";
import { tableLines } from "./table.ts";

const COMMANDS: { register(program: Command): void }[] = await Promise.all(
  readdirSync(new URL("commands", import.meta.url))
    .filter((file) => file.endsWith(".js"))
    .map((file) => import(`./commands/${file}`)),
);

async function presetHelp(): Promise<string> {
  const { listPresets } = await import("../config/presets.ts");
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
  const program = new Command("loopkeeper").description(description).version(version).exitOverride();
  for (const command of COMMANDS) command.register(program);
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
