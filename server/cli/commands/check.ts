import type { Command } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { CheckOptions, Finding } from "../../input/check-file.ts";
import { JSON_HELP } from "../flags/common-flags.ts";
import { EXIT_BAD_INPUT } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";

interface Flags extends CheckOptions {
  readonly json?: boolean;
  readonly list?: boolean;
}

async function check(files: string[], flags: Flags): Promise<void> {
  const { checkFile, listingOf } = await import("../../input/check-file.ts");
  const results: (({ ok: true } & Finding) | { ok: false; file: string })[] = [];
  for (const file of files) {
    try {
      const finding = checkFile(file, flags);
      results.push({ ok: true, ...finding });
      if (flags.json) continue;
      await print([`${file}: ${finding.summary}\n`]);
      if (flags.list) await print(listingOf(finding));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      results.push({ ok: false, file });
      process.stderr.write(`${error.message}\n`);
      process.exitCode = EXIT_BAD_INPUT;
    }
  }
  if (flags.json) await print([`${JSON.stringify(files.length === 1 ? results[0] : results)}\n`]);
}

export function register(program: Command): void {
  program
    .command("check")
    .description(
      "read a config, scenario, element file, station list or tokens file, and say what is wrong with it",
    )
    .argument("<FILE...>", "a file of any of these kinds, or a preset's name")
    .option("--list", "show each satellite and station as it was read")
    .option("--encoding <NAME>", "the code page of a station list that is not in UTF-8 or UTF-16")
    .option("--ignore-checksums", "accept TLE lines whose checksums are wrong")
    .option("--json", JSON_HELP)
    .action(check);
}
