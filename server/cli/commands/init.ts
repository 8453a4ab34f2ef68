import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import { JSON_HELP } from "../flags/common-flags.ts";
import { print } from "../terminal/output.ts";

async function init(folder: string, flags: { from?: string; json?: boolean }): Promise<void> {
  if (/\.(ya?ml|json)$/i.test(folder)) {
    throw new InputError(
      `${folder}: init writes several files. Name a folder for them, or none for this one.`,
    );
  }
  const { writeStarter } = await import("../../input/configs/starter.ts");
  const files = writeStarter(folder, flags.from);
  if (flags.json) return print([`${JSON.stringify({ files })}\n`]);
  const config = join(folder, "config.yaml");
  const argument = /^[\w./\\:-]+$/.test(config) ? config : `"${config}"`;
  return print([
    ...files.map((file) => `Wrote ${file}\n`),
    `\nEdit them, then:\n  loopkeeper check ${argument}\n  loopkeeper serve ${argument}\n`,
  ]);
}

export function register(program: Command): void {
  program
    .command("init")
    .description("write a config and its files to start from")
    .argument("[FOLDER]", "where to write them; no file is overwritten", ".")
    .option("--from <PRESET>", "start from a copy of this preset")
    .option("--json", JSON_HELP)
    .action(init);
}
