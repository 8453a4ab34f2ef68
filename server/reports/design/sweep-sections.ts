import type { SweptDesign, Wanted } from "../../../shared/analysis/sweep.ts";
import { counted, type Section, type Table, tableOf } from "./section.ts";

function designTable(designs: readonly SweptDesign[]): Table {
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

export function sweepSections(
  designs: readonly SweptDesign[],
  fewest: SweptDesign | null,
  wanted: Wanted,
): Section[] {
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
  return [
    { title: "Designs", parts: [designTable(designs)] },
    { title: "Fewest satellites", parts: [aim, ...answer] },
  ];
}
