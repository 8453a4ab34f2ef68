import type { SweptDesign } from "../../../shared/analysis/sweep.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { quoted } from "../../../shared/errors/quoted.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { warnOnStderr } from "../../input/files/warnings.ts";
import { sectionLines } from "../../reports/design/section-lines.ts";
import { numberFlag } from "../flags/common-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";
import { progressBar } from "../terminal/progress.ts";

export interface SweepFlags {
  readonly n?: number[];
  readonly loopHours?: number[];
  readonly tracks?: number[];
  readonly elevation?: number;
  readonly fold?: number;
  readonly gsoSeparation?: number;
  readonly json?: boolean;
}

const MAX_SWEPT_LOOPS = 64;

/** A parser for Commander, of numbers and ranges in steps of one: `1-3,6`. */
export function listFlag(flag: string, limits: Parameters<typeof numberFlag>[1]): (text: string) => number[] {
  const parse = numberFlag(flag, limits);
  return (text) => {
    const values = text.split(",").flatMap((item) => {
      const [first = 0, last = first] = (/^([^-–]+)[-–]([^-–]+)$/.exec(item)?.slice(1) ?? [item]).map(parse);
      if (last < first) throw new InputError(`${flag}: the range ${quoted(item)} runs backwards.`);
      return Array.from({ length: Math.floor(last - first) + 1 }, (_, step) => first + step);
    });
    return [...new Set(values)];
  };
}

/** `design --sweep`. A config, if there is one, gives only the limits that are wanted. */
export async function sweep(scene: Scene | undefined, flags: SweepFlags): Promise<void> {
  const { bestOf, fewestSatellites, sweepDesigns } = await import("../../../shared/analysis/sweep.ts");
  const { sweepSections } = await import("../../reports/design/sweep-sections.ts");
  const { n = [1, 2, 3, 4, 5, 6], tracks = [1, 2, 3, 4], loopHours = [4, 6, 8], fold = 1 } = flags;
  const mostLoops = 2 * Math.max(...n) * Math.max(...tracks);
  if (mostLoops > MAX_SWEPT_LOOPS) {
    throw new InputError(
      `--n ${Math.max(...n)} on ${Math.max(...tracks)} tracks makes ${mostLoops} loops, and a sweep takes at ` +
        `most ${MAX_SWEPT_LOOPS}. Lower --n or --tracks.`,
    );
  }
  const wanted = {
    elevationDeg: flags.elevation ?? scene?.minElevationDeg ?? 5,
    fold,
    gsoSeparationDeg: flags.gsoSeparation ?? scene?.safety.minGsoSeparationDeg ?? 10,
  };
  const progress = progressBar("comparing designs");
  const designs: SweptDesign[] = [];
  const skipped: string[] = [];
  for (const result of sweepDesigns({ n, loopHours, tracks }, wanted)) {
    if (result instanceof Error) skipped.push(result.message);
    else progress.update(designs.push(result) / (n.length * loopHours.length * tracks.length));
  }
  progress.done();
  if (designs.length === 0) throw new InputError(`--loop-hours makes no design:\n${skipped.join("\n")}`);
  for (const cause of skipped) warnOnStderr(`left out ${cause}`);
  const fewest = flags.loopHours ? bestOf(designs) : fewestSatellites({ n, tracks }, wanted);
  if (!fewest) process.exitCode = EXIT_NEGATIVE;
  if (flags.json) return print([`${JSON.stringify({ wanted, designs, fewest })}\n`]);
  return print([
    sweepSections(designs, fewest, wanted)
      .map((section) => sectionLines(section).join(""))
      .join("\n"),
  ]);
}
