import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { MAX_PAIRED_LOOPS, type ModeRoutes } from "../../../shared/analysis/connectivity.ts";
import type { RouteBounds } from "../../../shared/analysis/route-bounds.ts";
import { MAX_ROUTED_LOOPS } from "../../../shared/analysis/worst-routes.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { counted, degrees, listed, placeText, type Section, tableOf } from "./section.ts";

const pairText = ({ loops }: { loops: readonly string[] }): string => loops.join("-");
const tooMany = (most: number): string => `Not worked out for more than ${most} loops.`;

function pairCount({ loops }: DesignAnalysis): number {
  return (loops.length * (loops.length - 1)) / 2;
}

function coverageSection({ coverage }: DesignAnalysis): Section {
  const table = tableOf(
    coverage,
    ["Loops in view", (row) => row.fold, 0],
    ["ψ (°)", (row) => row.static?.coverageAngleDeg, 2],
    ["Static (°)", (row) => row.static?.elevationDeg, 2],
    ["Moving (°)", (row) => row.moving.elevationDeg, 2],
    ["Where", (row) => placeText(row.moving)],
    ["When", (row) => isoTime(row.moving.timeMs)],
    ["Fixed antennas (°)", (row) => row.fixedAntenna.elevationDeg, 2],
  );
  const note =
    "The worst elevation on Earth. Static takes each loop as a point at its apex, as the paper does. Moving is " +
    "the true worst. Fixed antennas must see the whole of one loop.";
  return { title: "Coverage", parts: [table, note] };
}

function gatewaySection(analysis: DesignAnalysis): Section {
  const { gatewayAreas: areas, minElevationDeg } = analysis;
  if (!areas) return { title: "Gateway areas", parts: [tooMany(MAX_PAIRED_LOOPS)] };
  const table = tableOf(
    areas,
    ["Loops", pairText],
    ["Best site", (area) => placeText(area.bestSite)],
    ["Lowest elevation (°)", (area) => area.bestSite.elevationDeg, 2],
    ["Stations in the area", (area) => listed(area.stations) || null],
  );
  const summary =
    `Pairs of loops that some place sees above ${minElevationDeg}° throughout their passes: ` +
    `${areas.length} of ${pairCount(analysis)}.`;
  return { title: "Gateway areas", parts: [summary, table] };
}

function linkSection(analysis: DesignAnalysis): Section {
  const { links } = analysis;
  if (!links) return { title: "Inter-loop links", parts: [tooMany(MAX_PAIRED_LOOPS)] };
  const table = tableOf(
    links,
    ["Loops", pairText],
    ["Always clear", (link) => (link.alwaysClear ? "yes" : "no")],
    ["Clearance (km)", (link) => link.clearanceKm, 0],
    ["Shortest (km)", (link) => link.minRangeKm, 0],
    ["Longest (km)", (link) => link.maxRangeKm, 0],
    ["Peak rate (km/s)", (link) => link.maxRangeRateKmS, 3],
    ["Swing (°)", (link) => link.swingDeg, 1],
  );
  const clear = links.filter(({ alwaysClear }) => alwaysClear).length;
  const summary =
    `Links that are always clear: ${clear} of ${pairCount(analysis)}. ` +
    "The swing is the cone that a terminal sweeps on an Earth-pointing satellite.";
  return { title: "Inter-loop links", parts: [summary, table] };
}

function outageText({ slowest, cut }: RouteBounds): string {
  const out = (cut ?? slowest)?.out;
  if (!out) return "any one";
  return `any one; worst: ${"gateway" in out ? out.gateway : out.link.join("-")}`;
}

function routeSection({ routes }: DesignAnalysis): Section {
  if (!routes) return { title: "Worst routes", parts: [tooMany(MAX_ROUTED_LOOPS)] };
  const rows = routes.flatMap((plan): (ModeRoutes & RouteBounds & { out: string })[] => [
    { ...plan, ...plan.intact, out: "none" },
    { ...plan, ...plan.oneOut, out: outageText(plan.oneOut) },
  ]);
  const table = tableOf(
    rows,
    ["Mode", (row) => row.mode],
    ["Gateways", (row) => row.gateways?.replace("-", " ")],
    ["Gateway or link out", (row) => row.out],
    ["Joins all", (row) => (row.cut ? "no" : "yes")],
    ["Space hops", (row) => row.spaceHops, 0],
    ["Links", (row) => row.interLoopLinks, 0],
    ["Delay (ms)", (row) => row.slowest?.delayMs, 0],
  );
  const places = routes.every((plan) => plan.everyPlaceServed) ? "on Earth" : "that see a loop";
  const note = `The most that a route needs, between any two places ${places}. Each figure is its own worst case.`;
  return { title: "Worst routes", parts: [note, table] };
}

function siteSections({ sites }: DesignAnalysis): Section[] {
  if (sites.length === 0) return [];
  const rows = sites.flatMap((site) =>
    (site.loops.length > 0 ? site.loops : [null]).map((view) => ({ site, view })),
  );
  const table = tableOf(
    rows,
    ["Site", ({ site }) => site.name],
    ["Loop", ({ view }) => view?.loop],
    ["In view", ({ view }) => view?.usable ?? "never"],
    ["Low (°)", ({ view }) => view?.minElevationDeg, 1],
    ["High (°)", ({ view }) => view?.maxElevationDeg, 1],
    ["Beam az (°)", ({ view }) => view?.beam.azimuthDeg, 1],
    ["El (°)", ({ view }) => view?.beam.elevationDeg, 1],
    ["Width (°)", ({ view }) => view?.beam.widthDeg, 2],
    ["Dish (m)", ({ view }) => view?.maxDishM, 2],
    ["Slew (°/s)", ({ view }) => view && Math.max(view.peakSlewDegS.elevation, view.peakSlewDegS.azimuth), 4],
    ["GSO (°)", ({ view }) => view?.gsoSeparationDeg, 1],
  );
  const frequencies = listed([...new Set(sites.map(({ frequencyMHz }) => `${frequencyMHz}`))]);
  const note =
    `The beam is the fixed one that covers the loop, and the dish the largest that is that wide at ${frequencies} ` +
    "MHz. Slew is the peak rate of an azimuth-elevation mount. GSO is the least angle to the visible arc.";
  return [{ title: "Stations", parts: [table, note] }];
}

function sharingSection({ gsoSeparation, loopSeparations }: DesignAnalysis): Section {
  const parts: string[] = [];
  if (gsoSeparation) {
    const { angleDeg, loop, timeMs } = gsoSeparation;
    parts.push(
      `Seen from anywhere, a transmitting satellite is at least ${degrees(angleDeg)} from the visible GSO arc ` +
        `(${loop}, at ${isoTime(timeMs)}).`,
    );
  }
  const [nearest] = loopSeparations?.toSorted((a, b) => Number((a.angleDeg - b.angleDeg).toFixed(3))) ?? [];
  if (nearest && loopSeparations) {
    parts.push(
      `Any two loops are at least ${degrees(nearest.angleDeg)} apart (${nearest.loops.join(" and ")}), of the ` +
        `${counted(loopSeparations.length, "pair")} that can be seen together.`,
    );
  }
  parts.push("This is geometry. It shows no compliance with any regulation.");
  return { title: "Sharing with the GSO", parts };
}

/** What the loops give to those on the ground. */
export function serviceSections(analysis: DesignAnalysis): Section[] {
  const betweenLoops = analysis.loops.length > 1 ? [gatewaySection, linkSection, routeSection] : [];
  return [coverageSection, ...betweenLoops, sharingSection, siteSections].flatMap((write) => write(analysis));
}
