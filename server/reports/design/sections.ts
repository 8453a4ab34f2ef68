import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { type Orbits, sourceOf } from "../../../shared/orbit/orbits.ts";
import {
  driftSections,
  loopSection,
  satelliteSection,
  separationSections,
  sheetSection,
} from "./orbit-sections.ts";
import type { Section } from "./section.ts";
import {
  coverageSection,
  gatewaySection,
  linkSection,
  routeSection,
  sharingSection,
  siteSections,
} from "./service-sections.ts";

/** The whole design sheet, in the order of reading. */
export function sectionsOf(analysis: DesignAnalysis, orbits: Orbits): Section[] {
  const source = sourceOf(orbits);
  return [
    sheetSection(analysis, source),
    loopSection(analysis),
    ...separationSections(analysis),
    ...driftSections(analysis),
    coverageSection(analysis),
    ...(analysis.loops.length > 1
      ? [gatewaySection(analysis), linkSection(analysis), routeSection(analysis)]
      : []),
    sharingSection(analysis),
    ...siteSections(analysis),
    satelliteSection(analysis, source),
  ];
}
