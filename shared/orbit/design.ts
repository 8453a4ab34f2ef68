import { InputError } from "../errors/input-error.ts";
import type { Loop } from "./constellation.ts";
import { PAPER_RADIUS_KM, SIDEREAL_DAY_S, semiMajorAxisKmOf, wrapLongitudeDeg } from "./earth.ts";
import { RAD_PER_DEG } from "./vector.ts";

export interface DesignParameters {
  /** Orbits flown while the ground track goes round once; each track forms 2n loops. */
  readonly n: number;
  /** The time in a loop, in 24ths of a sidereal day. */
  readonly loopHours: number;
  readonly trackLongitudesDeg: readonly number[];
}

/** A design with its start, and the eccentricity that keeps its satellites apart. */
export interface DesignAtEpoch extends DesignParameters {
  readonly epochMs: number;
  readonly separation?: { readonly minKm: number; readonly eccentricity: number } | undefined;
}

export interface DesignSatellite {
  readonly id: string;
  /** The Earth-fixed longitude of the last ascending node before the epoch: the paper's `an`. */
  readonly nodeLonDeg: number;
  readonly meanAnomalyDeg: number;
}

export interface DesignLoop extends Loop {
  /** The index of its ground track. */
  readonly track: number;
  /** Which of that track's 2n apexes it is, in the order flown. Even ones are northern. */
  readonly apex: number;
}

export interface Design extends DesignParameters {
  readonly satellitesPerTrack: number;
  readonly periodS: number;
  readonly dwellS: number;
  readonly radiusKm: number;
  /** Above the paper's sphere. */
  readonly altitudeKm: number;
  readonly inclinationDeg: number;
  /** Half of the arc of the orbit that lies in a loop. */
  readonly halfArcDeg: number;
  /** The geocentric latitude at which the handovers take place. */
  readonly crossingLatDeg: number;
  readonly satellites: readonly DesignSatellite[];
  readonly loops: readonly DesignLoop[];
}

/** Parameters that make no design. `parameter` lets a config reader point at the line. */
export class DesignError extends InputError {
  readonly parameter: keyof DesignParameters;

  constructor(parameter: keyof DesignParameters, message: string) {
    super(message);
    this.parameter = parameter;
  }
}

const MAX_DESIGN_SATELLITES = 10_000;
/** At 12 hours the orbit is polar and the loops meet over the pole. */
const MAX_LOOP_HOURS = 12;
/** Lets a user type a recurring `loopHours` to the six decimals that the error below suggests. */
const LOOP_HOURS_TOLERANCE = 1e-6;

function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

function satellitesPerTrackOf({ n, loopHours, trackLongitudesDeg }: DesignParameters): number {
  if (!Number.isInteger(n) || n < 1) throw new DesignError("n", `n must be a whole number from 1, not ${n}.`);
  const trackHours = (n + 1) * 24;
  const fewest = trackHours / MAX_LOOP_HOURS + 1;
  const choice = (count: number): string => `${rounded(trackHours / count, 6)} (${count} satellites)`;
  if (!(loopHours > 0 && loopHours < MAX_LOOP_HOURS)) {
    throw new DesignError(
      "loopHours",
      `loopHours must be above 0 and below ${MAX_LOOP_HOURS}, where the loops would meet over the pole, ` +
        `not ${loopHours}. The longest for n = ${n} is ${choice(fewest)}.`,
    );
  }
  const exact = trackHours / loopHours;
  const count = Math.round(exact);
  if (count * trackLongitudesDeg.length > MAX_DESIGN_SATELLITES) {
    throw new DesignError(
      "loopHours",
      `this design needs ${count * trackLongitudesDeg.length} satellites, and the limit is ` +
        `${MAX_DESIGN_SATELLITES}. Use a longer loopHours, a smaller n or fewer tracks.`,
    );
  }
  if (count >= fewest && Math.abs(trackHours / count - loopHours) <= LOOP_HOURS_TOLERANCE) return count;
  const choices = [Math.ceil(exact), Math.floor(exact)].filter((near) => near >= fewest).map(choice);
  throw new DesignError(
    "loopHours",
    `loopHours ${loopHours} needs ${rounded(exact, 5)} satellites per track. Use ${choices.join(" or ")}.`,
  );
}

function loopsOf({ n, trackLongitudesDeg }: DesignParameters, inclinationDeg: number): DesignLoop[] {
  if (trackLongitudesDeg.length === 0) {
    throw new DesignError("trackLongitudesDeg", "trackLongitudesDeg needs a longitude, such as [0].");
  }
  const loops = trackLongitudesDeg
    .flatMap((trackLonDeg, track) =>
      Array.from({ length: 2 * n }, (_, apex) => ({
        apexLatDeg: apex % 2 === 0 ? inclinationDeg : -inclinationDeg,
        // Rounded before and after, so that a loop on the antimeridian is at 180° and sorts last.
        apexLonDeg: rounded(wrapLongitudeDeg(rounded(trackLonDeg - (90 + 180 * apex) / n, 9)), 9) + 0,
        track,
        apex,
      })),
    )
    .sort((a, b) => b.apexLatDeg - a.apexLatDeg || a.apexLonDeg - b.apexLonDeg);
  for (const [index, loop] of loops.entries()) {
    const before = loops[index - 1];
    if (before?.apexLatDeg === loop.apexLatDeg && loop.apexLonDeg - before.apexLonDeg < 1e-6) {
      throw new DesignError(
        "trackLongitudesDeg",
        `the tracks at ${trackLongitudesDeg[before.track]}° and ${trackLongitudesDeg[loop.track]}° form ` +
          `the same loops, because a track repeats every ${rounded(360 / n, 6)}°. Move or remove one.`,
      );
    }
  }
  return loops.map((loop, index) => ({ id: `L${index + 1}`, ...loop }));
}

function satellitesOf({ n, trackLongitudesDeg }: DesignParameters, perTrack: number): DesignSatellite[] {
  return trackLongitudesDeg.flatMap((trackLonDeg, track) =>
    Array.from({ length: perTrack }, (_, slot) => {
      // Each whole orbit that a satellite is ahead of the first moves its node west by 360°/n.
      const nodeLonDeg = trackLonDeg - (360 / n) * Math.floor((slot * n) / perTrack);
      return {
        id: `S${track * perTrack + slot + 1}`,
        nodeLonDeg: ((nodeLonDeg % 360) + 360) % 360,
        meanAnomalyDeg: (360 * ((slot * n) % perTrack)) / perTrack,
      };
    }),
  );
}

/** The Earth-fixed longitude of a satellite's node at the epoch. The Earth has turned since the satellite crossed it. */
export function nodeAtEpochDeg({ periodS }: Design, satellite: DesignSatellite): number {
  return satellite.nodeLonDeg - (satellite.meanAnomalyDeg * periodS) / SIDEREAL_DAY_S;
}

/** Derives the orbits, satellites and loops of a design, or throws a `DesignError`. */
export function deriveDesign(parameters: DesignParameters): Design {
  const { n, trackLongitudesDeg } = parameters;
  const satellitesPerTrack = satellitesPerTrackOf(parameters);
  const periodDays = (n + 1) / n;
  const periodS = periodDays * SIDEREAL_DAY_S;
  const radiusKm = semiMajorAxisKmOf(periodS);
  const halfArc = (Math.PI * n) / satellitesPerTrack;
  // The one inclination at which the ground track crosses itself after exactly one dwell.
  const inclination = Math.acos(Math.tan(halfArc) / Math.tan(periodDays * halfArc));
  return {
    n,
    loopHours: ((n + 1) * 24) / satellitesPerTrack,
    trackLongitudesDeg,
    satellitesPerTrack,
    periodS,
    dwellS: ((n + 1) * SIDEREAL_DAY_S) / satellitesPerTrack,
    radiusKm,
    altitudeKm: radiusKm - PAPER_RADIUS_KM,
    inclinationDeg: inclination / RAD_PER_DEG,
    halfArcDeg: halfArc / RAD_PER_DEG,
    crossingLatDeg: Math.asin(Math.sin(inclination) * Math.cos(halfArc)) / RAD_PER_DEG,
    satellites: satellitesOf(parameters, satellitesPerTrack),
    loops: loopsOf(parameters, inclination / RAD_PER_DEG),
  };
}
