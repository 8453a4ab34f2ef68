import { SECOND_MS } from "../time/units.ts";
import type { Propagator } from "./constellation.ts";
import type { Design, DesignSatellite } from "./design.ts";
import { EARTH_RATE_RAD_S, SIDEREAL_DAY_S } from "./earth.ts";
import { type FleetStates, type State, stateIn, VALUES_PER_STATE } from "./states.ts";
import { RAD_PER_DEG } from "./vector.ts";

/** A satellite's angles at the epoch, in radians: its mean anomaly and the Earth-fixed longitude of its node. */
export interface EpochAngles {
  readonly anomaly: number;
  readonly node: number;
}

export function epochAnglesOf({ n }: Design, { nodeLonDeg, meanAnomalyDeg }: DesignSatellite): EpochAngles {
  return {
    anomaly: meanAnomalyDeg * RAD_PER_DEG,
    // The Earth has turned since the satellite crossed its node.
    node: (nodeLonDeg - (meanAnomalyDeg * (n + 1)) / n) * RAD_PER_DEG,
  };
}

/** Newton's method on Kepler's equation. These rounds reach full precision up to an eccentricity of 0.1. */
function eccentricAnomaly(meanAnomaly: number, eccentricity: number): number {
  let anomaly = meanAnomaly;
  for (let round = 0; round < 4; round++) {
    anomaly -=
      (anomaly - eccentricity * Math.sin(anomaly) - meanAnomaly) / (1 - eccentricity * Math.cos(anomaly));
  }
  return anomaly;
}

/** A design's satellites on unperturbed orbits, with perigee at the ascending node. */
export function keplerPropagator(design: Design, epochMs: number, eccentricity: number): Propagator {
  const { radiusKm, satellites } = design;
  const repeatS = (design.n + 1) * SIDEREAL_DAY_S;
  const meanMotion = (2 * Math.PI) / design.periodS;
  const minorKm = radiusKm * Math.sqrt(1 - eccentricity ** 2);
  const cosI = Math.cos(design.inclinationDeg * RAD_PER_DEG);
  const sinI = Math.sin(design.inclinationDeg * RAD_PER_DEG);
  const allAngles = satellites.map((satellite) => epochAnglesOf(design, satellite));
  const anglesById = new Map(satellites.map(({ id }, index) => [id, allAngles[index]]));

  function write(values: number[], at: number, angles: EpochAngles, timeMs: number): void {
    const elapsedS = ((timeMs - epochMs) / SECOND_MS) % repeatS;
    const meanAnomaly = angles.anomaly + meanMotion * elapsedS;
    const anomaly = eccentricity === 0 ? meanAnomaly : eccentricAnomaly(meanAnomaly, eccentricity);
    const cosE = Math.cos(anomaly);
    const sinE = Math.sin(anomaly);
    const cosNode = Math.cos(angles.node - EARTH_RATE_RAD_S * elapsedS);
    const sinNode = Math.sin(angles.node - EARTH_RATE_RAD_S * elapsedS);
    // In the orbit's plane: p towards the ascending node, q towards the northern apex.
    const rate = meanMotion / (1 - eccentricity * cosE);
    const p = radiusKm * (cosE - eccentricity);
    const q = minorKm * sinE;
    const pRate = -radiusKm * sinE * rate;
    const qRate = minorKm * cosE * rate;
    const x = p * cosNode - q * cosI * sinNode;
    const y = p * sinNode + q * cosI * cosNode;
    values[at] = x;
    values[at + 1] = y;
    values[at + 2] = q * sinI;
    values[at + 3] = pRate * cosNode - qRate * cosI * sinNode + EARTH_RATE_RAD_S * y;
    values[at + 4] = pRate * sinNode + qRate * cosI * cosNode - EARTH_RATE_RAD_S * x;
    values[at + 5] = qRate * sinI;
  }

  return {
    satellites: satellites.map(({ id }) => id),
    statesAt(timeMs: number): FleetStates {
      const values = new Array<number>(allAngles.length * VALUES_PER_STATE);
      let at = 0;
      for (const angles of allAngles) {
        write(values, at, angles, timeMs);
        at += VALUES_PER_STATE;
      }
      return { timeMs, values };
    },
    stateOf(satellite: string, timeMs: number): State | undefined {
      const angles = anglesById.get(satellite);
      if (!angles) throw new RangeError(`There is no satellite ${satellite}.`);
      const values: number[] = [];
      write(values, 0, angles, timeMs);
      return stateIn(values, 0);
    },
  };
}
