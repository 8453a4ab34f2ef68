import {
  bestOf,
  fewestSatellites,
  type SweptDesign,
  sweepDesigns,
  type Wanted,
} from "../../../shared/analysis/sweep.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Warn } from "../../input/files/warnings.ts";
import { counted, type SectionTable, tableOf } from "./section.ts";
import { sectionText } from "./section-text.ts";

export interface SweepOptions {
  readonly n?: number[];
  readonly loopHours?: number[];
  readonly tracks?: number[];
  readonly elevation?: number;
  readonly fold?: number;
  readonly gsoSeparation?: number;
}

interface SweepResult {
  readonly wanted: Wanted;
  readonly designs: readonly SweptDesign[];
  readonly fewest: SweptDesign | null;
}

const MAX_SWEPT_LOOPS = 64;

/** `design --sweep`. A config, if there is one, gives only the limits that are wanted. */
export function compareDesigns(
  scene: Scene | undefined,
  options: SweepOptions,
  progress: { update(share: number): void; done(): void },
  warn: Warn,
): SweepResult {
  const { n = [1, 2, 3, 4, 5, 6], tracks = [1, 2, 3, 4], loopHours = [4, 6, 8], fold = 1 } = options;
  const mostLoops = 2 * Math.max(...n) * Math.max(...tracks);
  if (mostLoops > MAX_SWEPT_LOOPS) {
    throw new InputError(
      `--n ${Math.max(...n)} on ${Math.max(...tracks)} tracks makes ${mostLoops} loops, and a sweep takes at ` +
        `most ${MAX_SWEPT_LOOPS}. Lower --n or --tracks.`,
    );
  }
  const wanted = {
    elevationDeg: options.elevation ?? scene?.minElevationDeg ?? 5,
    fold,
    gsoSeparationDeg: options.gsoSeparation ?? scene?.safety.minGsoSeparationDeg ?? 10,
  };
  const designs: SweptDesign[] = [];
  const skipped: string[] = [];
  for (const result of sweepDesigns({ n, loopHours, tracks }, wanted)) {
    if (result instanceof Error) skipped.push(result.message);
    else progress.update(designs.push(result) / (n.length * loopHours.length * tracks.length));
  }
  progress.done();
  if (designs.length === 0) throw new InputError(`--loop-hours makes no design:\n${skipped.join("\n")}`);
  for (const cause of skipped) warn(`left out ${cause}`);
  const fewest = options.loopHours ? bestOf(designs) : fewestSatellites({ n, tracks }, wanted);
  return { wanted, designs, fewest };
}

function designTable(designs: readonly SweptDesign[]): SectionTable {
  return tableOf(
    designs,
    ["n", (row) => row.n, 0],
    // To the six decimals that a config needs.
    ["loopHours", (row) => `${Number(row.loopHours.toFixed(6))}`, 0],
    ["Tracks", (row) => row.trackLongitudesDeg.length, 0],
    ["Loops", (row) => row.loops, 0],
    ["Satellites", (row) => row.satellites, 0],
    ["Altitude (km)", (row) => row.altitudeKm, 0],
    ["Inclination (°)", (row) => row.inclinationDeg, 2],
    ["Worst elevation (°)", (row) => row.worstElevationDeg, 2],
    ["GSO (°)", (row) => row.gsoSeparationDeg, 1],
    ["Meets", (row) => (row.meets ? "yes" : "no")],
  );
}

function configOf({ n, loopHours, trackLongitudesDeg }: SweptDesign): string {
  const [hours, ...lonsDeg] = [loopHours, ...trackLongitudesDeg].map((value) => Number(value.toFixed(6)));
  return `constellation: { n: ${n}, loopHours: ${hours}, trackLongitudesDeg: [${lonsDeg.join(", ")}] }`;
}

export function sweepText({ wanted, designs, fewest }: SweepResult): string {
  const aim =
    `Wanted: ${counted(wanted.fold, "loop")} at ${wanted.elevationDeg}° or higher everywhere, and ` +
    `${wanted.gsoSeparationDeg}° from the GSO arc.`;
  const answer = fewest
    ? [
        designTable([fewest]),
        configOf(fewest),
        "Like every design, it needs a minSeparationKm, or it collides.",
      ]
    : ["No design that was tried gives that. Try a larger --n or more --tracks, or ask for less."];
  const sections = [
    { title: "Designs", parts: [designTable(designs)] },
    { title: "Fewest satellites", parts: [aim, ...answer] },
  ];
  return sections.map(sectionText).join("\n");
}
