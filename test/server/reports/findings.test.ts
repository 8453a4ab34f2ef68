import { expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { findingsOf } from "../../../server/reports/design/findings.ts";
import { designReport } from "../../../server/reports/design/report.ts";
import { analyseDesign } from "../../../shared/analysis/library.ts";
import { molniyaConfig } from "../../support/molniya.ts";

const N4 = { n: 2, loopHours: 4 };
const linesOf = (scene) =>
  findingsOf(analyseDesign(scene), scene)
    .map(({ level, text }) => `${level}: ${text}`)
    .join("\n");

it.each([
  [{ constellation: N4 }, /^bad: The satellites collide at every handover/],
  [
    { constellation: { ...N4, minSeparationKm: 50 } },
    /good: The closest approach: .* pass 50\.0\d\d km apart/,
  ],
  [{ constellation: { ...N4, minSeparationKm: 0.5 } }, /bad: Satellites may collide: /],
  [{ constellation: { ...N4, propagator: "sgp4" } }, /^(bad|caution): .*first 30 days.*minSeparationKm/],
  [{ constellation: N4, minElevationDeg: 10 }, /caution: The Earth is not covered above 10°.* 9\.83°/],
  [{ constellation: N4, safety: { minGsoSeparationDeg: 50 } }, /bad: L1 comes within 47\.24° of the GSO arc/],
  [
    { constellation: N4, stations: [{ name: "Quito", latDeg: 0, lonDeg: -78, role: "gateway" }] },
    /caution: The gateways alone do not join/,
  ],
  [
    { constellation: N4, stations: [{ name: "Valley", latDeg: 0, lonDeg: 0, minElevationDeg: 40 }] },
    /caution: No loop stays in view throughout from Valley/,
  ],
])("says what matters about %j", (config, expected) => {
  expect(linesOf(sceneFrom(config))).toMatch(expected);
});

it("does not call a loop always in view when a fleet leaves it empty", () => {
  const tundra = loadConfig("tundra");
  const [only] = tundra.orbits.satellites;
  const loops = [{ id: "L1", hemisphere: "north", satellites: [only.id] }];
  const pole = { ...tundra.stations[0], name: "Pole", latDeg: 90, minElevationDeg: -20 };
  const scene = { ...tundra, stations: [pole], orbits: { ...tundra.orbits, satellites: [only], loops } };
  const analysis = analyseDesign(scene);
  expect(analysis).toMatchObject({
    closestApproachKm: null,
    handoversPerDay: 0,
    sites: [{ loops: [{ usable: "partly" }] }],
  });
  expect(linesOf(scene)).toMatch(/caution: Nobody holds L1 for \d\.\d\d of the 23\.93 hours/);
  expect(designReport(scene, analysis)).not.toMatch(/[ "M,L]NaN|Infinity|undefined/);
});

it.each([
  { n: 4, loopHours: 8 },
  { n: 1, loopHours: 9.6, trackLongitudesDeg: [180] },
  { n: 2, loopHours: 0.02 },
])("draws the report of %j, whose loops are symmetric, polar or tiny", (constellation) => {
  const scene = sceneFrom({ constellation });
  const page = designReport(scene, analyseDesign(scene)).replace(/base64,[^"]+/g, "");
  expect(page).toContain("The ground track and its loops");
  expect(page).not.toMatch(/NaN|Infinity|undefined/);
});

it("gives every place of a loop whose passes lie far apart, and one for any other", () => {
  const scene = loadConfig(molniyaConfig());
  const analysis = analyseDesign(scene);
  const [west, east, ...more] = analysis.loops[0].apexes;
  expect(more).toEqual([]);
  expect(east.lonDeg - west.lonDeg).toBeCloseTo(180, -1);
  expect(linesOf(scene)).toContain("caution: North is not one place: its passes lie at 2, far apart.");
  expect(designReport(scene, analysis)).toMatch(
    /North \(1 of 2\).*North \(2 of 2\).*One of the 2 places of North/s,
  );
  expect(analyseDesign(loadConfig("tundra")).loops[0].apexes).toHaveLength(1);
});
