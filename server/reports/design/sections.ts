import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import type { OrbitSource } from "../../../shared/orbit/orbit-source.ts";
import { type Orbits, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { HOUR_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { degrees, fixed, listed, placeText, type Section, tableOf } from "./section.ts";
import { serviceSections } from "./service-sections.ts";

function duration(seconds: number): string {
  return `${fixed(seconds, 3)} s (${fixed((seconds * SECOND_MS) / HOUR_MS, 2)} h)`;
}

function sheetSection(analysis: DesignAnalysis, { design, model, repeatsExactly }: OrbitSource): Section {
  const { minInclinationDeg, planes, apexSeparations, span } = analysis;
  const mean = design ? "" : ", mean";
  const { sameHemisphereDeg, oppositeHemisphereDeg } = apexSeparations;
  const least = minInclinationDeg === null ? "" : ` (loops form above ${degrees(minInclinationDeg)})`;
  const facts: [string, string | false | undefined][] = [
    [
      "Design",
      design &&
        `n = ${design.n}, loopHours = ${Number(design.loopHours.toFixed(6))}, ${model.toLowerCase()} orbits`,
    ],
    ["Satellites", `${analysis.satellites.length}${planes === null ? "" : ` in ${planes} orbital planes`}`],
    ["Loops", `${analysis.loops.length}`],
    [`Period${mean}`, duration(analysis.periodS)],
    [`Altitude${mean}`, `${fixed(analysis.altitudeKm, 1)} km`],
    [`Inclination${mean}`, `${degrees(analysis.inclinationDeg, 4)}${least}`],
    ["Time in a loop", duration(analysis.dwellS)],
    ["Handovers per sidereal day", `${Number(analysis.handoversPerDay.toFixed(2))}`],
    ["Nearest apexes, same hemisphere", sameHemisphereDeg !== null && degrees(sameHemisphereDeg)],
    ["Nearest apexes, across the equator", oppositeHemisphereDeg !== null && degrees(oppositeHemisphereDeg)],
    ["Examined", !repeatsExactly && `${isoTime(span.fromMs)} to ${isoTime(span.toMs)}`],
  ];
  const rows = facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
  return {
    title: "Orbits",
    parts: [tableOf(rows, ["Quantity", (row) => row[0]], ["Value", (row) => row[1]])],
  };
}

function loopSection({ loops }: DesignAnalysis): Section {
  const table = tableOf(
    loops,
    ["Loop", (loop) => loop.id],
    ["Apex", ({ apexes }) => (apexes.length > 1 ? `${apexes.length} places` : apexes.map(placeText).join())],
    ["Crossing point", (loop) => loop.crossing && placeText(loop.crossing)],
    ["Latitude span (°)", (loop) => loop.latSpanDeg, 2],
    ["Longitude span (°)", (loop) => loop.lonSpanDeg, 2],
    ["EAD (°)", (loop) => loop.eadDeg, 2],
  );
  const notes = loops
    .filter(({ apexes }) => apexes.length > 1)
    .map(
      ({ id, apexes }) =>
        `${id} has its apexes at ${listed(apexes.map((apex) => `(${placeText(apex)})`))}. Its spans take in all of them.`,
    );
  return { title: "Loops", parts: [table, ...notes] };
}

function satelliteSection({ satellites }: DesignAnalysis, { design, model }: OrbitSource): Section {
  const epochs = new Set(satellites.map(({ elements }) => isoTime(elements.epochMs)));
  type Row = (typeof satellites)[number];
  const table = tableOf<Row>(
    satellites,
    ["Satellite", (row) => row.id],
    ...(design
      ? ([
          ["an (°)", (row: Row) => row.nodeLonDeg, 2],
          ["ma (°)", (row: Row) => row.meanAnomalyDeg, 2],
          ["Plane", (row: Row) => row.plane, 0],
        ] as const)
      : ([["Epoch", (row: Row) => isoTime(row.elements.epochMs)]] as const)),
    ["a (km)", (row) => row.elements.semiMajorAxisKm, 1],
    ["e", (row) => row.elements.eccentricity, 7],
    ["i (°)", (row) => row.elements.inclinationDeg, 4],
    ["RAAN (°)", (row) => row.elements.raanDeg, 4],
    ["Perigee (°)", (row) => row.elements.argPerigeeDeg, 4],
    ["M (°)", (row) => row.elements.meanAnomalyDeg, 4],
  );
  const note = design
    ? `an is the longitude of the last ascending node. The elements are in TEME, at ${[...epochs][0]}.`
    : `The elements are ${model}'s mean elements, in TEME.`;
  return { title: "Satellites", parts: [table, note] };
}

function separationSections({ pointingCost }: DesignAnalysis): Section[] {
  if (!pointingCost) return [];
  const { eccentricity, handoverJumpDeg, loopShiftDeg } = pointingCost;
  const text =
    `An eccentricity of ${eccentricity} parts the satellites. At a handover a tracking antenna must jump by ` +
    `up to ${degrees(handoverJumpDeg, 3)}, and a loop lies up to ${degrees(loopShiftDeg, 3)} from where circular ` +
    "orbits put it.";
  return [{ title: "What the separation costs", parts: [text] }];
}

function driftSections({ drift }: DesignAnalysis): Section[] {
  if (!drift) return [];
  const samples = drift.flatMap(({ loop, samples }) => samples.map((sample) => ({ loop, ...sample })));
  const parts = [
    tableOf(
      samples,
      ["Loop", (row) => row.loop],
      ["Day", (row) => row.day, 0],
      ["Apex east (°)", (row) => row.eastDeg, 2],
      ["Apex north (°)", (row) => row.northDeg, 2],
      ["Partners, nearest (km)", (row) => row.partnersKm?.least, 1],
      ["Farthest (km)", (row) => row.partnersKm?.most, 1],
    ),
    "A fixed antenna under the apex, aimed once at the epoch:",
    tableOf(
      drift,
      ["Loop", (row) => row.loop],
      ["Beam (°)", (row) => row.fixedBeam?.widthDeg, 2],
      ["Loses the loop on day", ({ fixedBeam }) => fixedBeam && (fixedBeam.lostOnDay ?? "not in a year"), 0],
    ),
  ];
  return [{ title: "Drift without station-keeping", parts }];
}

/** The whole design sheet, in the order of reading. */
export function sectionsOf(analysis: DesignAnalysis, orbits: Orbits): Section[] {
  const source = orbitSourceOf(orbits);
  return [
    sheetSection(analysis, source),
    loopSection(analysis),
    ...separationSections(analysis),
    ...driftSections(analysis),
    ...serviceSections(analysis),
    satelliteSection(analysis, source),
  ];
}
