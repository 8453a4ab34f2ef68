import { InputError } from "../errors/input-error.ts";
import { CHECKED_DAYS, type Conjunction, closestApproach } from "../orbit/conjunction.ts";
import { driftReport, type LoopDrift } from "../orbit/drift.ts";
import { PAPER_RADIUS_KM, SIDEREAL_DAY_S } from "../orbit/earth.ts";
import { type Orbits, orbitSourceOf } from "../orbit/orbits.ts";
import { type PointingCost, pointingCost } from "../orbit/pointing-cost.ts";
import type { Interval } from "../time/interval.ts";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { type Connectivity, connectivityOf, type DesignStation } from "./connectivity.ts";
import { coverageOf, type FoldCoverage } from "./coverage.ts";
import type { RouteRules } from "./loop-paths.ts";
import { type ApexSeparations, apexSeparations, type LoopShape, loopShapes } from "./loop-shapes.ts";
import { type GsoSeparation, gsoSeparation } from "./separation.ts";
import { type OrbitSheet, orbitSheet } from "./sheet.ts";
import { type SiteAnalysis, siteViews } from "./site-views.ts";
import { type Survey, surveyOf, withinData } from "./survey.ts";

/** What is analysed. A loaded config's scene is one. */
export interface DesignSubject {
  readonly orbits: Orbits;
  /** Default: 5. */
  readonly minElevationDeg?: number;
  readonly stations?: readonly DesignStation[];
  /** Default: 1000 km of clearance, and no processing time. */
  readonly routing?: Partial<Omit<RouteRules, "minElevationDeg">>;
  readonly carriers?: DesignStation["carriers"];
}

export interface AnalysisOptions {
  /** Coverage is worked out for each fold up to this. Default and least: 2. */
  readonly fold?: number | undefined;
  /** The sites whose skies are described. Default: the stations. */
  readonly sites?: readonly DesignStation[] | undefined;
  /** For the size of a dish. Default: the higher of a site's carriers, or 14250. */
  readonly frequencyMHz?: number | undefined;
  /** Called with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface DesignAnalysis extends OrbitSheet, Connectivity {
  readonly dwellS: number;
  /** For one loop in view and for two. Null where there are fewer loops. */
  readonly worstElevationDeg: readonly (number | null)[];
  /** To the metre. Null with only one satellite. */
  readonly closestApproachKm: number | null;
  readonly closestApproach: (Conjunction & { readonly span: Interval }) | null;
  /** Null without a `minSeparationKm`. */
  readonly pointingCost: PointingCost | null;
  /** For a design under SGP4, and otherwise null. */
  readonly drift: readonly LoopDrift[] | null;
  readonly loops: readonly LoopShape[];
  /** The time that was examined. */
  readonly span: Interval;
  readonly minElevationDeg: number;
  /** Over all loops, in a sidereal day. */
  readonly handoversPerDay: number;
  readonly apexSeparations: ApexSeparations;
  readonly coverage: readonly FoldCoverage[];
  readonly gsoSeparation: GsoSeparation | null;
  readonly sites: readonly SiteAnalysis[];
}

const MAX_LOOPS = 256;
const DEFAULT_FREQUENCY_MHZ = 14_250;

/** Without a design, passes are unequal and may leave gaps, so handovers are counted rather than calculated. */
function countedPerDay({ loops, fromMs, toMs }: Survey): number {
  const handovers = loops.flatMap(({ passes }) =>
    passes.filter((pass, at) => passes[at - 1]?.exitMs === pass.entryMs),
  );
  return (handovers.length * SIDEREAL_DAY_S * SECOND_MS) / (toMs - fromMs);
}

/** Every analysis of a design or an imported fleet, from its epoch on. */
export function analyseDesign(subject: DesignSubject, options: AnalysisOptions = {}): DesignAnalysis {
  const { orbits, minElevationDeg = 5, stations = [] } = subject;
  const { fold = 2, sites = stations, onProgress } = options;
  const source = orbitSourceOf(orbits);
  const { design, repeatsExactly } = source;
  const constellation = source.constellation();
  const { loops, dwellS } = constellation;
  if (loops.length > MAX_LOOPS) {
    throw new InputError(
      `The analysis takes at most ${MAX_LOOPS} loops, and this has ${loops.length}. Use a smaller n or fewer tracks.`,
    );
  }
  const survey = surveyOf(constellation, orbits.epochMs);
  const { fromMs, toMs } = survey;
  const sheet = orbitSheet(orbits);
  const radiusKm = design && sheet.altitudeKm + PAPER_RADIUS_KM;

  const folds = Math.min(Math.max(fold, 2), loops.length);
  const coverage = Array.from({ length: folds }, (_, index) => {
    onProgress?.(index / folds / 3);
    return coverageOf(survey, index + 1, radiusKm);
  });
  onProgress?.(1 / 3);
  const routing = {
    linkClearanceKm: 1000,
    satelliteProcessingMs: 0,
    gatewayProcessingMs: 0,
    ...subject.routing,
  };
  const connectivity = connectivityOf(survey, stations, { ...routing, minElevationDeg });
  const siteAnalyses = sites.map((site, index) => {
    onProgress?.((2 + index / sites.length) / 3);
    const carriers = site.carriers ?? subject.carriers;
    const highestMHz = carriers ? Math.max(carriers.uplinkMHz, carriers.downlinkMHz) : DEFAULT_FREQUENCY_MHZ;
    const settings = {
      minElevationDeg: site.minElevationDeg ?? minElevationDeg,
      frequencyMHz: options.frequencyMHz ?? highestMHz,
    };
    return { name: site.name, ...settings, loops: siteViews(survey, site, settings) };
  });
  const shapes = loopShapes(survey);
  const screened = {
    fromMs,
    toMs: repeatsExactly ? toMs : withinData(constellation, fromMs, fromMs + CHECKED_DAYS * DAY_MS),
  };
  const closest =
    (source.checkedApproach
      ? source.checkedApproach()
      : closestApproach(constellation, fromMs, screened.toMs)) ?? null;

  return {
    ...sheet,
    dwellS,
    worstElevationDeg: [0, 1].map((index) => coverage[index]?.moving.elevationDeg ?? null),
    closestApproachKm: closest && Number(closest.distanceKm.toFixed(3)),
    closestApproach: closest && { ...closest, span: screened },
    pointingCost: design?.separation ? pointingCost(design) : null,
    drift: design && !repeatsExactly ? driftReport(constellation, fromMs) : null,
    loops: shapes,
    span: { fromMs, toMs },
    minElevationDeg,
    handoversPerDay: design ? (loops.length * SIDEREAL_DAY_S) / dwellS : countedPerDay(survey),
    apexSeparations: apexSeparations(shapes),
    coverage,
    gsoSeparation: gsoSeparation(survey),
    ...connectivity,
    sites: siteAnalyses,
  };
}
