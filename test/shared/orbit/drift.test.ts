import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { driftReport } from "../../../shared/orbit/drift.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { elementSet, fleetOf } from "../../support/fleets.ts";
import { headless, only } from "../../support/headless.ts";

describe("driftReport", () => {
  it("finds no drift in ideal orbits", () => {
    const [{ samples, fixedBeam }] = driftReport(
      createConstellation(loadConfig("n4").orbits),
      EPOCH_MS,
      [20],
    );
    expect(samples[0].eastDeg).toBeCloseTo(0, 3);
    expect(samples[0].northDeg).toBeCloseTo(0, 1);
    expect(samples[0].partnersKm.most).toBeLessThan(0.01);
    expect(fixedBeam.lostOnDay).toBeNull();
  });

  it("follows a loop that moves east by a degree a day, and names the day on which a station loses it", () => {
    const satellites = [0, 120, 240].map((raanDeg) =>
      elementSet(`T${raanDeg}`, { raanDeg, meanAnomalyDeg: 360 - raanDeg, meanMotionRevDay: 361.9856 / 360 }),
    );
    const orbits = fleetOf(satellites);
    const fleet = createConstellation(orbits);
    const [{ samples, fixedBeam }] = driftReport(fleet, EPOCH_MS, [0, 20]);
    expect(samples.map(({ day }) => day)).toEqual([0, 20]);
    expect(Math.abs(samples[1].eastDeg - 20)).toBeLessThan(2);

    const scene = loadConfig("n4");
    const [{ apexLatDeg: latDeg, apexLonDeg: lonDeg }] = fleet.loops;
    const [station] = scene.stations;
    const stations = [{ ...station, latDeg, lonDeg, antenna: { ...station.antenna, type: "fixed" } }];
    const { simulation, events } = headless({ ...scene, orbits, stations, services: [], tickS: 3600 });
    simulation.runUntil(EPOCH_MS + 20 * DAY_MS);
    const lost = only(events, "antenna").find(({ state }) => state === "off-target");
    expect(fixedBeam.lostOnDay).toBe(Math.floor((Date.parse(lost.time) - EPOCH_MS) / DAY_MS));
  });

  it("has nothing to say of a loop that nobody holds", () => {
    const fleet = createConstellation(fleetOf([elementSet("BAD", { eccentricity: 1 })]));
    expect(driftReport(fleet, EPOCH_MS)).toEqual([{ loop: "L1", samples: [], fixedBeam: null }]);
  });
});
