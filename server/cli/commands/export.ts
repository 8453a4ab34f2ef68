import { join } from "node:path";
import { Argument, Option } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Site } from "../../../shared/orbit/earth.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { warnOnStderr } from "../../input/files/warnings.ts";
import { exportSplitOem, exportText, FORMAT_OPTIONS, FORMATS } from "../../reports/exports/export-formats.ts";
import { type CliCommand, CONFIG_HELP, SITE_HELP, siteFlag } from "../flags/common-flags.ts";
import { hoursFlag, sceneOver } from "../flags/scene-flags.ts";
import { print } from "../terminal/output.ts";
import { progressBar } from "../terminal/progress.ts";
import { streamToFile } from "../terminal/write-file.ts";

interface Flags {
  readonly from?: string;
  readonly hours: number;
  readonly step?: number;
  readonly satellite?: string;
  readonly site?: string;
  readonly loop?: string;
  readonly split?: boolean;
  readonly out?: string;
}

const DEFAULT_STEP_S = 60;

async function exportFile(name: keyof typeof FORMATS, config: string, flags: Flags): Promise<void> {
  const takes: readonly string[] = FORMATS[name].takes;
  const idle = FORMAT_OPTIONS.find((flag) => flags[flag] !== undefined && !takes.includes(flag));
  if (idle) throw new InputError(`--${idle} has no meaning for export ${name}. Leave it out.`);
  if (flags.split && !flags.out) {
    throw new InputError("--split writes a file for each satellite, so it needs --out FOLDER.");
  }
  const span = await sceneOver(config, flags);
  const stepMs = Math.round((flags.step ?? DEFAULT_STEP_S) * SECOND_MS);
  const site = (): Promise<Site> => {
    if (flags.site === undefined) throw new InputError(`export ${name} needs --site: ${SITE_HELP}.`);
    return siteFlag("--site", flags.site, span.scene.stations);
  };
  const bar = progressBar(`export ${name}`);
  const warn = (message: string): void => {
    bar.done();
    warnOnStderr(message);
  };
  // A bar would be mixed up with an export that is printed to the same terminal.
  const progress = flags.out === undefined && process.stdout.isTTY ? () => {} : bar.update;
  const request = { ...span, stepMs, warn, progress };
  const filter = { ...flags, site };
  try {
    if (flags.out === undefined) await print(await exportText(FORMATS[name], request, filter));
    else if (flags.split) {
      for (const [file, pieces] of await exportSplitOem(request, filter)) {
        await streamToFile("--out", join(flags.out, file), pieces);
      }
    } else await streamToFile("--out", flags.out, await exportText(FORMATS[name], request, filter));
  } finally {
    bar.done();
  }
}

export function register(program: CliCommand): void {
  program
    .command("export")
    .description("write orbits, elements, the schedule or a pointing table for other tools")
    .addArgument(new Argument("<FORMAT>", "what to write").choices(Object.keys(FORMATS)))
    .argument("<CONFIG>", CONFIG_HELP)
    .option("--from <TIME>", "the start (default: the config's epoch)")
    .option("--hours <H>", "the span", hoursFlag, 24)
    .number("--step <S>", `oem, czml, pointing: seconds between samples (default: ${DEFAULT_STEP_S})`, {
      min: 0.001,
      max: 86_400,
    })
    .option("--satellite <ID>", "oem, omm, tle, czml: only this satellite")
    .option("--site <SITE>", `pointing: ${SITE_HELP}`)
    .option("--loop <ID>", "schedule, pointing: only this loop")
    .option("--split", "oem: write a file for each satellite, in the folder that --out names")
    .option("--out <FILE>", "write to this file, in place of standard output")
    // Scripts may pass it to every command. An export is its format's file either way.
    .addOption(new Option("--json").hideHelp())
    .action(exportFile);
}
