// The figures in test/reference come from a separate model, which flies the orbits in inertial space and finds
// handovers by bisection. Its look angles agree with Skyfield's.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../server/input/configs/load-config.ts";
import { handoverRows } from "../../server/reports/exports/handovers.ts";
import { holderOf } from "../../shared/orbit/constellation.ts";
import { deriveDesign } from "../../shared/orbit/design.ts";
import { wrapLongitudeDeg } from "../../shared/orbit/earth.ts";
import { lookAt, observerAt } from "../../shared/orbit/look.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import { findRoute } from "../../shared/routes/find-route.ts";
import { Network, plannedHolders } from "../../shared/routes/link-graph.ts";
import { HOUR_MS } from "../../shared/time/units.ts";

const HANDOVER_MS = 2;
const DURATION_S = 0.001;
const ANGLE_DEG = 0.001;
const RANGE_KM = 0.01;
const RANGE_RATE_KM_S = 0.0001;
const DELAY_MS = 0.001;

const siteOf = ([latDeg, lonDeg, altM]) => ({ latDeg, lonDeg, altM });
const expectNear = (actual, expected, tolerance) =>
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
const expectAngle = (actual, expected) => expectNear(wrapLongitudeDeg(actual - expected), 0, ANGLE_DEG);

describe.each(["n4", "n6", "n8", "n8-two-tracks", "n8-four-tracks"])("%s against the reference", (preset) => {
  const reference = JSON.parse(readFileSync(new URL(`../reference/${preset}.json`, import.meta.url), "utf8"));
  const scene = loadConfig(preset);
  const design = deriveDesign(scene.orbits);
  const constellation = createConstellation(scene.orbits);

  it("has the same parameters and design figures", () => {
    expect(scene.orbits).toMatchObject({
      ...reference.config.constellation,
      epochMs: Date.parse(reference.config.epoch),
    });
    expectAngle(design.inclinationDeg, reference.design.inclinationDeg);
    expectAngle(design.crossingLatDeg, reference.design.crossingLatDeg);
    expect(design.altitudeKm).toBeCloseTo(reference.design.altitudeKm, 1);
    expectNear(design.periodS, reference.design.periodS, DURATION_S);
    expectNear(design.dwellS, reference.design.dwellS, DURATION_S);
  });

  it("has the same satellites", () => {
    expect(constellation.satellites).toEqual(reference.satellites.map(({ id }) => id));
    for (const [index, expected] of reference.satellites.entries()) {
      expectAngle(design.satellites[index].nodeLonDeg, expected.nodeLonDeg);
      expectAngle(design.satellites[index].meanAnomalyDeg, expected.meanAnomalyDeg);
    }
  });

  it("has the same loops", () => {
    expect(constellation.loops.map(({ id }) => id)).toEqual(reference.loops.map(({ id }) => id));
    for (const [index, expected] of reference.loops.entries()) {
      expectNear(constellation.loops[index].apexLatDeg, expected.apexLatDeg, ANGLE_DEG);
      expectNear(constellation.loops[index].apexLonDeg, expected.apexLonDeg, ANGLE_DEG);
    }
  });

  it("makes the same handovers for 48 hours", () => {
    // The reference leaves out any at the epoch itself.
    const handovers = [...handoverRows(constellation, scene.epochMs + 1, scene.epochMs + 48 * HOUR_MS)];
    expect(handovers).toHaveLength(reference.handovers.length);
    for (const [index, { time, ...who }] of reference.handovers.entries()) {
      expect(handovers[index]).toMatchObject({ ...who, separationKm: expect.closeTo(0, 1) });
      expectNear(Date.parse(handovers[index].time), Date.parse(time), HANDOVER_MS);
    }
  });

  it("gives the same look angles", () => {
    for (const expected of reference.looks) {
      const timeMs = Date.parse(expected.time);
      expect(holderOf(constellation, expected.loop, timeMs)).toBe(expected.satellite);
      const look = lookAt(
        observerAt(siteOf(expected.site)),
        constellation.stateOf(expected.satellite, timeMs),
      );
      expectAngle(look.azimuthDeg, expected.azimuthDeg);
      expectAngle(look.elevationDeg, expected.elevationDeg);
      expectNear(look.rangeKm, expected.rangeKm, RANGE_KM);
      expectNear(look.rangeRateKmS, expected.rangeRateKmS, RANGE_RATE_KM_S);
    }
  });

  it("finds the same routes over inter-loop links", () => {
    for (const { from, to, time, minElevationDeg, delayMs, ...shape } of reference.interLoopRoutes) {
      const network = new Network(
        { ...scene, minElevationDeg },
        constellation.loops.map(({ id }) => id),
      );
      const graph = network.graphAt(plannedHolders(constellation, Date.parse(time)));
      const route = findRoute(
        graph,
        network.endpoint(siteOf(from)),
        network.endpoint(siteOf(to)),
        "inter-loop",
      );
      expect(route).toMatchObject(shape);
      expectNear(route.delayMs, delayMs, DELAY_MS);
    }
  });
});
