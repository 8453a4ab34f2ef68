import { expect, it } from "vitest";
import { LookAngles } from "../../../client/adapters/hardware/look-angles.ts";
import { planPass } from "../../../client/adapters/hardware/pass-plan.ts";
import { endOf } from "../../../client/dashboard/panels/route-finder/ends.ts";
import { routesOf } from "../../../server/api/requests/queries.ts";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { NO_RULES } from "../../../shared/protocol/rules.ts";
import { HOUR_MS, MINUTE_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS, headless, only } from "../../support/headless.ts";
import { HIDDEN_MS, lookOfL1, MAST, mastConfig } from "../../support/masts.ts";
import { scratchFile } from "../../support/scratch.ts";
import { featureCollection, point } from "../../support/station-files.ts";

const scene = sceneFrom(mastConfig());

it("a simulated antenna and its service lose a loop at the edges of a mast, whatever the tick", () => {
  const changesWith = (tickS) => {
    const { simulation, events } = headless(sceneFrom(mastConfig({ antenna: { acquireS: 0 } }, { tickS })));
    simulation.runUntil(HIDDEN_MS + 20 * MINUTE_MS);
    const later = events.filter(({ time }) => Date.parse(time) > EPOCH_MS);
    return {
      antenna: only(later, "antenna").map(({ state, time }) => [state, time]),
      routes: only(later, "route"),
    };
  };
  const { antenna, routes } = changesWith(3600);
  expect(antenna.map(([state]) => state)).toEqual(["idle", "locked"]);
  const azimuthsDeg = antenna.map(([, time]) => lookOfL1(Date.parse(time)).azimuthDeg).sort((a, b) => a - b);
  expect(azimuthsDeg).toEqual([MAST.fromDeg, MAST.toDeg].map((edgeDeg) => expect.closeTo(edgeDeg, 4)));
  expect(routes.map(({ time, route }) => ["loops" in route ? "locked" : "idle", time])).toEqual(antenna);
  expect(changesWith(10).antenna).toEqual(antenna);
});

it("a real station has no holder in view behind a mast, and plans no pass that is wholly hidden", () => {
  const looks = new LookAngles({ minElevationDeg: 5 }, scene.orbits, scene.stations[0]);
  const { satellite } = lookOfL1(HIDDEN_MS);
  const trackOver = (spanMs) => ({
    passes: [{ satellite, startMs: HIDDEN_MS - spanMs, endMs: HIDDEN_MS + spanMs }],
  });
  const holders = [-20 * MINUTE_MS, 0].map(
    (byMs) => looks.holderAt(trackOver(HOUR_MS), HIDDEN_MS + byMs)?.satellite,
  );
  expect(holders).toEqual([satellite, undefined]);
  const limits = { minAzimuthDeg: -180, maxAzimuthDeg: 450, minElevationDeg: 0, maxElevationDeg: 90 };
  const planOver = (spanMs) =>
    planPass(looks.pathsOf(trackOver(spanMs), limits)[0], { limits, slewDegS: 2, toleranceDeg: 1 });
  expect([planOver(2000), planOver(HOUR_MS)?.outages]).toEqual([undefined, []]);
});

it("the API and the console take a locator as the end of a route", () => {
  const constellation = createConstellation(scene.orbits);
  const occupancy = [{ loop: "L1", satellite: lookOfL1(HIDDEN_MS).satellite }];
  const board = {
    occupancy,
    antennas: [],
    linksDown: [],
    rules: NO_RULES,
  };
  const routes = routesOf(
    { scene, constellation, board, frame: { timeMs: HIDDEN_MS } },
    { from: "KM05", to: "jo65ho" },
  );
  expect(routes.any.loops).toEqual(["L1"]);
  expect(endOf(scene, "KM05")).toEqual({ latDeg: 35.5, lonDeg: 21, altM: 0 });
});

it.each([
  [featureCollection(point([1, 2], { name: "A" })), "this is a station list, not a config"],
  ["Name,Lat,Lon\nA,1,2", "this is a station list, not a config"],
  ["CCSDS_OPM_VERS = 2.0", "this is a CCSDS OPM"],
])("a file that is given as a config is called what it is: %#", (text, message) => {
  expect(() => loadConfig(scratchFile("f", text))).toThrow(message);
});
