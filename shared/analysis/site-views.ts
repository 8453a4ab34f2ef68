import { enclosingBeam } from "../orbit/antenna-beam.ts";
import { LIGHT_SPEED_KM_S, type Site } from "../orbit/earth.ts";
import { clearsMask, type ElevationMask, type MaskSettings } from "../orbit/horizon.ts";
import { type Direction, directionOf, lookAt, type Observer, observerAt, sightLine } from "../orbit/look.ts";
import type { State } from "../orbit/states.ts";
import { cross, dot, length, RAD_PER_DEG, subtract } from "../orbit/vector.ts";
import { lowestElevationDeg } from "./ground.ts";
import { horizonSamples } from "./horizon-samples.ts";
import { greatestOf, leastOf } from "./lowest.ts";
import { gsoAngleDeg } from "./separation.ts";
import type { LoopTrack, Survey } from "./survey.ts";

/** One loop in the sky of one site. */
export interface SiteView {
  readonly loop: string;
  /** Whether the loop has a holder at or above the site's mask all the time, or only part of it. */
  readonly usable: "always" | "partly";
  readonly minElevationDeg: number;
  readonly maxElevationDeg: number;
  /** The narrowest cone that holds the whole loop. Its width is the full angle. */
  readonly beam: Direction & { readonly widthDeg: number };
  /** The largest dish whose half-power beam is that wide. */
  readonly maxDishM: number;
  /** The fastest that a tracking antenna turns while the loop is usable: in all, and about each axis. */
  readonly peakSlewDegS: { readonly total: number; readonly azimuth: number; readonly elevation: number };
  /** The least angle from the holder to the GSO arc, both above the horizon. Null if the arc never is. */
  readonly gsoSeparationDeg: number | null;
}

interface SiteSettings {
  readonly minElevationDeg: number;
  readonly frequencyMHz: number;
}

export interface SiteAnalysis extends SiteSettings {
  readonly name: string;
  readonly loops: readonly SiteView[];
}

/** A dish's half-power width is about this many degrees, times its wavelength over its diameter. */
const BEAMWIDTH_FACTOR_DEG = 70;

export function maxDishM(beamwidthDeg: number, frequencyMHz: number): number {
  return (BEAMWIDTH_FACTOR_DEG * LIGHT_SPEED_KM_S) / (frequencyMHz * 1000) / beamwidthDeg;
}

function slewOf(observer: Observer, { positionKm, velocityKmS }: State): SiteView["peakSlewDegS"] {
  const line = subtract(positionKm, observer.positionKm);
  const rangeKm2 = dot(line, line);
  const sweep = cross(line, velocityKmS);
  const sideways = cross(line, observer.up);
  const groundKm = Math.max(length(sideways), 1e-9);
  return {
    total: length(sweep) / rangeKm2 / RAD_PER_DEG,
    azimuth: Math.abs(dot(sweep, observer.up)) / groundKm ** 2 / RAD_PER_DEG,
    elevation: Math.abs(dot(sweep, sideways)) / groundKm / rangeKm2 / RAD_PER_DEG,
  };
}

function viewOf(
  observer: Observer,
  track: LoopTrack,
  mask: ElevationMask,
  frequencyMHz: number,
): SiteView | undefined {
  const { minElevationDeg: maskDeg, horizon } = mask;
  const { id, pointsKm, holderAt } = track;
  const elevationOf = ({ positionKm }: State): number => lowestElevationDeg(observer, [positionKm]);
  const above = (floorDeg: number) => (timeMs: number) => {
    const state = holderAt(timeMs);
    return state && elevationOf(state) >= floorDeg ? state : undefined;
  };
  const inView = (timeMs: number): State | undefined => {
    const state = above(maskDeg)(timeMs);
    return state && horizon && !clearsMask(mask, lookAt(observer, state)) ? undefined : state;
  };
  const peak = leastOf(track.timesMs, holderAt, (state) => -elevationOf(state));
  const maxElevationDeg = -peak.value;
  // A loop that only just rises may do so between two samples.
  const timesMs = [...new Set([...track.timesMs, peak.timeMs])].sort((a, b) => a - b);
  const beam = maxElevationDeg >= maskDeg && enclosingBeam(pointsKm.map((at) => sightLine(observer, at)));
  if (!beam) return undefined;
  const samples = horizon && horizonSamples({ ...track, timesMs }, observer, mask);
  if (samples?.every(({ isClear }) => !isClear)) return undefined;
  const isEverHidden = samples?.some(({ isClear }) => !isClear);
  const slewTimesMs = samples?.map(({ timeMs }) => timeMs) ?? timesMs;
  const minElevationDeg = leastOf(timesMs, holderAt, elevationOf).value;
  const peakOf = (axis: keyof SiteView["peakSlewDegS"]): number => {
    const peakDegS = greatestOf(slewTimesMs, inView, (state) => slewOf(observer, state)[axis]);
    return Math.max(0, peakDegS);
  };
  const gsoDeg = leastOf(timesMs, above(0), ({ positionKm }) => gsoAngleDeg(observer, positionKm)).value;
  return {
    loop: id,
    usable: minElevationDeg >= maskDeg && !isEverHidden && track.unheldS === 0 ? "always" : "partly",
    minElevationDeg,
    maxElevationDeg,
    beam: { ...directionOf(observer, beam.axis), widthDeg: beam.widthDeg },
    maxDishM: maxDishM(beam.widthDeg, frequencyMHz),
    peakSlewDegS: { total: peakOf("total"), azimuth: peakOf("azimuth"), elevation: peakOf("elevation") },
    gsoSeparationDeg: Number.isFinite(gsoDeg) ? gsoDeg : null,
  };
}

/** The loops that a site on WGS-84 can use at any time, and what its antenna needs for each. */
export function siteViews({ loops }: Survey, site: Site & MaskSettings, settings: SiteSettings): SiteView[] {
  const observer = observerAt(site);
  const mask = { minElevationDeg: settings.minElevationDeg, horizon: site.horizon };
  return loops.flatMap((track) => viewOf(observer, track, mask, settings.frequencyMHz) ?? []);
}
