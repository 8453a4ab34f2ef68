import { Argument, type Command, Option } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { warnOnStderr } from "../../input/files/warnings.ts";
import type { NumberedSet } from "../../reports/exports/element-sets.ts";
import { handoversOf } from "../../reports/exports/handovers.ts";
import type { ExportJob } from "../../reports/exports/sampling.ts";
import { csvLine } from "../../reports/formats/csv.ts";
import { CONFIG_HELP, numberFlag, SITE_HELP, siteFlag } from "../flags/common-flags.ts";
import { hoursFlag, sceneOver } from "../flags/scene-flags.ts";
import { print } from "../terminal/output.ts";
import { progressBar } from "../terminal/progress.ts";
import { streamToFile } from "../terminal/stream-to-file.ts";

interface Flags {
  readonly from?: string;
  readonly hours: number;
  readonly step?: number;
  readonly satellite?: string;
  readonly site?: string;
  readonly loop?: string;
  readonly out?: string;
}

/** The flags that only some formats take. */
const CHOICES = ["step", "satellite", "site", "loop"] as const;

interface Format {
  readonly takes: readonly (typeof CHOICES)[number][];
  text(job: ExportJob, flags: Flags): Promise<Iterable<string>>;
}

const DEFAULT_STEP_S = 60;

/** The one that a flag names, or all of them without it. */
function chosen(kind: "satellite" | "loop", flags: Flags, names: readonly string[]): readonly string[] {
  const name = flags[kind]?.normalize();
  if (name === undefined) return names;
  if (names.includes(name)) return [name];
  throw new InputError(`--${kind}: ${unknownName(kind, name, [...names])}`);
}

function* scheduleText(
  { constellation, fromMs, toMs, progress }: ExportJob,
  loops: readonly string[],
): Generator<string> {
  yield csvLine(["time", "loop", "outgoing", "incoming", "separationKm"]);
  for (const { time, loop, outgoing, incoming, separationKm } of handoversOf(constellation, fromMs, toMs)) {
    if (loops.includes(loop)) yield csvLine([time, loop, outgoing, incoming, separationKm]);
    progress((Date.parse(time) - fromMs) / (toMs - fromMs));
  }
}

function loopsOf({ constellation }: ExportJob, flags: Flags): readonly string[] {
  return chosen(
    "loop",
    flags,
    constellation.loops.map(({ id }) => id),
  );
}

const elementSetsOf = async (job: ExportJob): Promise<NumberedSet[]> =>
  (await import("../../reports/exports/element-sets.ts")).numberedSetsOf(job);

const FORMATS = {
  oem: {
    takes: ["step", "satellite"],
    text: async (job) => (await import("../../reports/exports/oem.ts")).oemText(job, Date.now()),
  },
  omm: {
    takes: ["satellite"],
    text: async (job) => [(await import("../../reports/exports/omm.ts")).ommText(await elementSetsOf(job))],
  },
  tle: {
    takes: ["satellite"],
    text: async (job) => [(await import("../../reports/exports/tle.ts")).tleText(await elementSetsOf(job))],
  },
  czml: {
    takes: ["step", "satellite"],
    text: async (job) => (await import("../../reports/exports/czml.ts")).czmlText(job),
  },
  schedule: { takes: ["loop"], text: async (job, flags) => scheduleText(job, loopsOf(job, flags)) },
  pointing: {
    takes: ["step", "site", "loop"],
    async text(job: ExportJob, flags: Flags): Promise<Iterable<string>> {
      if (flags.site === undefined) throw new InputError(`export pointing needs --site: ${SITE_HELP}.`);
      const site = await siteFlag("--site", flags.site, job.scene.stations);
      return (await import("../../reports/exports/pointing.ts")).pointingText(job, site, loopsOf(job, flags));
    },
  },
} satisfies Record<string, Format>;

async function exportFile(name: keyof typeof FORMATS, config: string, flags: Flags): Promise<void> {
  const format: Format = FORMATS[name];
  const idle = CHOICES.find((flag) => flags[flag] !== undefined && !format.takes.includes(flag));
  if (idle) throw new InputError(`--${idle} has no meaning for export ${name}. Leave it out.`);
  const { createConstellation } = await import("../../../shared/orbit/create-constellation.ts");
  const { scene, fromMs, toMs } = await sceneOver(config, flags);
  const constellation = createConstellation(scene.orbits);
  const bar = progressBar(`export ${name}`);
  const job: ExportJob = {
    scene,
    constellation,
    satellites: chosen("satellite", flags, constellation.satellites),
    fromMs,
    toMs,
    stepMs: Math.round((flags.step ?? DEFAULT_STEP_S) * SECOND_MS),
    warn(message: string): void {
      bar.done();
      warnOnStderr(message);
    },
    // A bar would run into a file that is being shown on the same terminal.
    progress: flags.out === undefined && process.stdout.isTTY ? () => {} : bar.update,
  };
  try {
    const pieces = await format.text(job, flags);
    await (flags.out === undefined ? print(pieces) : streamToFile("--out", flags.out, pieces));
  } finally {
    bar.done();
  }
}

export function register(program: Command): void {
  program
    .command("export")
    .description("write orbits, elements, the schedule or a pointing table for other tools")
    .addArgument(new Argument("<FORMAT>", "what to write").choices(Object.keys(FORMATS)))
    .argument("<CONFIG>", CONFIG_HELP)
    .option("--from <TIME>", "the start (default: the config's epoch)")
    .option("--hours <H>", "the span", hoursFlag, 24)
    .option(
      "--step <S>",
      `oem, czml, pointing: seconds between samples (default: ${DEFAULT_STEP_S})`,
      numberFlag("--step", { min: 0.001, max: 86_400 }),
    )
    .option("--satellite <ID>", "oem, omm, tle, czml: only this satellite")
    .option("--site <SITE>", `pointing: ${SITE_HELP}`)
    .option("--loop <ID>", "schedule, pointing: only this loop")
    .option("--out <FILE>", "write to this file, in place of standard output")
    // Scripts may pass it to every command. An export is its format's file either way.
    .addOption(new Option("--json").hideHelp())
    .action(exportFile);
}
