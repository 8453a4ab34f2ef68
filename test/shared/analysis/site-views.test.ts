import fc from "fast-check";
import { expect, it } from "vitest";
import { siteViews } from "../../../shared/analysis/library.ts";
import { evenTimesMs } from "../../../shared/analysis/survey.ts";
import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { GSO_RADIUS_KM } from "../../../shared/orbit/gso-separation.ts";
import { lookAt, observerAt, sightLine } from "../../../shared/orbit/look.ts";
import { dot } from "../../../shared/orbit/vector.ts";
import { anyPlace, expectWithin, presetSurvey } from "../../support/surveys.ts";

const SETTINGS = { minElevationDeg: 5, frequencyMHz: 12_000 };
const { scene, survey } = presetSurvey("n8");
const ARC = Array.from({ length: 3600 }, (_, at) => (at * Math.PI) / 1800).map((lon) => ({
  x: GSO_RADIUS_KM * Math.cos(lon),
  y: GSO_RADIUS_KM * Math.sin(lon),
  z: 0,
}));

function statesOf({ timesMs, holderAt }, steps) {
  return evenTimesMs(timesMs[0], timesMs.at(-1), steps).map(holderAt);
}

it("agrees with look angles taken all along each pass", () => {
  fc.assert(
    fc.property(anyPlace, (site) => {
      const observer = observerAt(site);
      const views = siteViews(survey, site, SETTINGS);
      const arc = ARC.map((point) => sightLine(observer, point)).filter(
        (line) => dot(line, observer.up) >= 0,
      );
      for (const track of survey.loops) {
        const states = statesOf(track, 300);
        const looks = states.map((state) => lookAt(observer, state));
        const elevations = looks.map(({ elevationDeg }) => elevationDeg);
        const view = views.find(({ loop }) => loop === track.id);
        expect(view !== undefined).toBe(Math.max(...elevations) >= 5);
        if (!view) continue;
        expect(view.usable).toBe(Math.min(...elevations) >= 5 ? "always" : "partly");
        expectWithin(view.minElevationDeg, Math.min(...elevations), 0.01);
        expectWithin(view.maxElevationDeg, Math.max(...elevations), 0.05);
        expectWithin(
          2 * Math.max(...looks.map((look) => separationDeg(look, view.beam))),
          view.beam.widthDeg,
          0.02,
        );
        const chordsDeg = looks.map((look) => separationDeg(look, looks[0]));
        expectWithin(view.beam.widthDeg / Math.max(...chordsDeg), 1.02, 0.021);

        const lines = states.map((state) => sightLine(observer, state.positionKm));
        let nearest = -1;
        for (const line of lines.filter((above) => dot(above, observer.up) >= 0)) {
          for (const point of arc) nearest = Math.max(nearest, dot(line, point));
        }
        if (arc.length === 0) expect(view.gsoSeparationDeg).toBeNull();
        else expectWithin((Math.acos(nearest) * 180) / Math.PI - view.gsoSeparationDeg, 0.15, 0.151);
      }
    }),
    { numRuns: 15 },
  );
});

it("gives the slew rates that differences of look angles give", () => {
  const site = scene.stations.find(({ name }) => name === "London");
  const view = siteViews(survey, site, SETTINGS).find(({ loop }) => loop === "L2");
  const looks = statesOf(survey.loops[1], 5000).map((state) => lookAt(observerAt(site), state));
  const peak = (change) =>
    Math.max(...looks.slice(1).map((look, at) => Math.abs(change(look, looks[at])))) /
    (survey.constellation.dwellS / 5000);
  expectWithin(view.peakSlewDegS.total / peak(separationDeg), 1, 0.002);
  expectWithin(
    view.peakSlewDegS.azimuth / peak((a, b) => wrapLongitudeDeg(a.azimuthDeg - b.azimuthDeg)),
    1,
    0.002,
  );
  expectWithin(view.peakSlewDegS.elevation / peak((a, b) => a.elevationDeg - b.elevationDeg), 1, 0.002);
});

it("fits a dish to the loops of n4 in the Ku band", () => {
  const [view] = siteViews(presetSurvey("n4").survey, { latDeg: 90, lonDeg: 0, altM: 0 }, SETTINGS);
  expectWithin(view.maxDishM, (70 * 0.024983) / view.beam.widthDeg, 1e-4);
  expect(view.gsoSeparationDeg).toBeNull();
});

it("gives a slew rate for a loop that only just rises", () => {
  const n4 = presetSurvey("n4");
  const santiago = n4.scene.stations.find(({ name }) => name === "Santiago");
  const view = siteViews(n4.survey, santiago, SETTINGS).find(({ usable }) => usable === "partly");
  expect(view.peakSlewDegS.total).toBeGreaterThan(0);
});
