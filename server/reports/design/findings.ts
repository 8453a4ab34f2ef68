import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { DAY_MS, HOUR_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { counted, degrees, fixed, listed, placeText } from "./section.ts";
import { paragraphLines } from "./section-text.ts";

/** One answer of the summary. */
export interface Finding {
  readonly level: "good" | "caution" | "bad";
  readonly text: string;
}

export const FINDING_LABELS = { good: "OK", caution: "Caution", bad: "Danger" } as const;
const LABEL_WIDTH = 9;

/** No orbit is known well enough to be sure that satellites this close will miss each other. */
const COLLISION_KM = 1;
const CLOSE_KM = 10;
const FEWEST_FOR_EARTH = 4;

function conjunctionFindings({ closestApproach: closest }: DesignAnalysis, { orbits }: Scene): Finding[] {
  if (!closest) return [];
  const { satellites, distanceKm, relativeSpeedKmS, place, timeMs, span } = closest;
  const event =
    `${satellites.join(" and ")} pass ${fixed(distanceKm, 3)} km apart at ${fixed(relativeSpeedKmS, 2)} km/s, ` +
    `over ${placeText(place)} at ${isoTime(timeMs)}.`;
  const { design, repeatsExactly } = orbitSourceOf(orbits);
  const unshaped = design && !design.separation;
  const remedy = unshaped ? " Set constellation.minSeparationKm to part them." : "";
  if (unshaped && repeatsExactly) {
    const cause = "The satellites collide at every handover, where both are at one point at one instant.";
    return [{ level: "bad", text: `${cause} ${event}${remedy}` }];
  }
  const days = Number(((span.toMs - span.fromMs) / DAY_MS).toFixed(1));
  const when = repeatsExactly ? "" : ` in the first ${counted(days, "day")}`;
  if (distanceKm < COLLISION_KM) {
    return [{ level: "bad", text: `Satellites may collide${when}: ${event}${remedy}` }];
  }
  const level = unshaped || distanceKm < CLOSE_KM ? "caution" : "good";
  const luck = unshaped ? " Only perturbations keep them apart." : "";
  return [{ level, text: `The closest approach${when}: ${event}${luck}${remedy}` }];
}

function lossFindings({ span, closestApproach }: DesignAnalysis, { orbits }: Scene): Finding[] {
  const { toMs } = closestApproach?.span ?? span;
  const source = orbitSourceOf(orbits);
  const { satellites, faultOf } = source.constellation();
  const lost = satellites.filter((satellite) => faultOf?.(satellite, toMs));
  if (lost.length === 0) return [];
  return [{ level: "bad", text: `By ${isoTime(toMs)}, ${source.model} can no longer fly ${listed(lost)}.` }];
}

function coverageFindings({ coverage, minElevationDeg, loops }: DesignAnalysis): Finding[] {
  const mask = `${minElevationDeg}°`;
  const served = coverage.findLast(({ moving }) => moving.elevationDeg >= minElevationDeg);
  if (served) {
    const worst = degrees(served.moving.elevationDeg);
    const text = `Every place always has ${counted(served.fold, "loop")} above ${mask}: at worst ${worst}.`;
    return [{ level: "good", text }];
  }
  if (loops.length < FEWEST_FOR_EARTH) {
    const text = `Coverage is regional: the whole Earth needs at least ${FEWEST_FOR_EARTH} loops.`;
    return [{ level: "caution", text }];
  }
  return coverage.slice(0, 1).map(({ moving }) => ({
    level: "caution",
    text:
      `The Earth is not covered above ${mask}: at ${placeText(moving)} the best loop falls to ` +
      `${degrees(moving.elevationDeg)}.`,
  }));
}

function gapFindings({ loops, span }: DesignAnalysis): Finding[] {
  const hours = (ms: number): string => fixed(ms / HOUR_MS, 2);
  return loops
    .filter(({ unheldS }) => unheldS > 0)
    .map(({ id, unheldS }) => ({
      level: "caution",
      text: `Nobody holds ${id} for ${hours(unheldS * SECOND_MS)} of the ${hours(span.toMs - span.fromMs)} hours examined.`,
    }));
}

function placeFindings({ loops }: DesignAnalysis): Finding[] {
  return loops
    .filter(({ apexes }) => apexes.length > 1)
    .map(({ id, apexes }) => ({
      level: "caution",
      text: `${id} is not one place: its passes lie at ${apexes.length}, far apart. An antenna must swing from one to another.`,
    }));
}

function gsoFindings({ gsoSeparation }: DesignAnalysis, { safety, orbits }: Scene): Finding[] {
  if (!gsoSeparation) return [];
  const { angleDeg, loop } = gsoSeparation;
  const limit = `safety.minGsoSeparationDeg is ${safety.minGsoSeparationDeg}°`;
  if (angleDeg >= safety.minGsoSeparationDeg) {
    return [
      { level: "good", text: `Every loop stays ${degrees(angleDeg)} or more from the GSO arc; ${limit}.` },
    ];
  }
  const { passesReachEquator } = orbitSourceOf(orbits);
  const dark = passesReachEquator ? "while it is nearer" : "for the whole of each such pass";
  const text = `${loop} comes within ${degrees(angleDeg)} of the GSO arc, and ${limit}. A run keeps it dark ${dark}.`;
  return [{ level: "bad", text }];
}

function gatewayFindings({ routes }: DesignAnalysis): Finding[] {
  const own = routes?.find(({ mode, gateways }) => mode === "gateway" && gateways === "stations");
  const cut = own?.intact.cut;
  if (cut) {
    const ends = `${placeText(cut.from)} and ${placeText(cut.to)}`;
    return [{ level: "caution", text: `The gateways alone do not join ${ends} at ${isoTime(cut.timeMs)}.` }];
  }
  const out = own?.oneOut.cut?.out;
  if (!out || !("gateway" in out)) return [];
  return [{ level: "caution", text: `With ${out.gateway} out, the other gateways do not join all places.` }];
}

function siteFindings({ sites }: DesignAnalysis): Finding[] {
  const names = sites
    .filter(({ loops }) => !loops.some(({ usable }) => usable === "always"))
    .map(({ name }) => name);
  return names.length > 0
    ? [{ level: "caution", text: `No loop stays in view throughout from ${listed(names)}.` }]
    : [];
}

/** Whether the design is safe, covers the Earth and connects it, with the worst news first. */
export function findingsOf(analysis: DesignAnalysis, scene: Scene): Finding[] {
  const all = [
    lossFindings,
    conjunctionFindings,
    coverageFindings,
    gapFindings,
    placeFindings,
    gsoFindings,
    gatewayFindings,
    siteFindings,
  ].flatMap((find) => find(analysis, scene));
  return ["bad", "caution", "good"].flatMap((wanted) => all.filter(({ level }) => level === wanted));
}

export function findingsText(findings: readonly Finding[]): string {
  return findings
    .flatMap(({ level, text }) => paragraphLines(text, FINDING_LABELS[level].padEnd(LABEL_WIDTH)))
    .join("");
}
