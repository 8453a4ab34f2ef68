/**
 * `loopkeeper/design`: the analysis behind `loopkeeper design`. It is pure, for Node and the browser alike.
 *
 * `analyseDesign` gives everything at once. For one figure, pass `surveyOf(createConstellation(orbits), fromMs)`
 * to that figure's function. Times are milliseconds since 1970, and vectors are Earth-fixed.
 */
export { InputError } from "../errors/input-error.ts";
export { type Conjunction, closestApproach } from "../orbit/conjunction.ts";
export type { Constellation, Loop } from "../orbit/constellation.ts";
export { type Design, DesignError, type DesignParameters, deriveDesign } from "../orbit/design.ts";
export { type FlightParameters, orbitsOfDesign } from "../orbit/design-orbits.ts";
export type { LoopDrift } from "../orbit/drift.ts";
export type { Site } from "../orbit/earth.ts";
export type { Elements } from "../orbit/element-set.ts";
export type { Orbits } from "../orbit/orbits.ts";
export { createConstellation } from "../orbit/orbits.ts";
export type { PointingCost } from "../orbit/pointing-cost.ts";
export {
  type AnalysisOptions,
  analyseDesign,
  type DesignAnalysis,
  type DesignSubject,
} from "./analysis.ts";
export { type AreaFeature, gatewayGeoJson } from "./area-geojson.ts";
export type { DesignStation, ModeRoutes } from "./connectivity.ts";
export {
  coverageAngle,
  elevationAtAngleDeg,
  type FoldCoverage,
  type WorstPlace,
  worstElevation,
  worstFixedElevation,
} from "./coverage.ts";
export { type GatewayArea, gatewayAreas } from "./gateway-areas.ts";
export type { Place } from "./ground.ts";
export { type InterLoopLink, interLoopLinks } from "./links.ts";
export type { Gateway, Outage, RoutePlan, RouteRules } from "./loop-paths.ts";
export { type ApexSeparations, apexSeparations, type LoopShape, loopShapes } from "./loop-shapes.ts";
export type { RouteBounds, RouteCase } from "./route-bounds.ts";
export { type GsoSeparation, gsoSeparation, type LoopSeparation, loopSeparations } from "./separation.ts";
export { type OrbitSheet, orbitSheet, type SheetSatellite } from "./sheet.ts";
export { type SiteAnalysis, type SiteView, siteViews } from "./site-views.ts";
export { type Survey, surveyOf } from "./survey.ts";
export { fewestSatellites, type SweepRange, type SweptDesign, sweepDesigns, type Wanted } from "./sweep.ts";
export { type WorstRoutes, worstRoutes } from "./worst-routes.ts";
