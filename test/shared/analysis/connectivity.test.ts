import { geoContains } from "d3-geo";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { sphericalPolygonOf } from "../../../shared/analysis/area-geojson.ts";
import { lowestElevationDeg } from "../../../shared/analysis/ground.ts";
import {
  analyseDesign,
  gatewayAreas,
  gatewayGeoJson,
  interLoopLinks,
  worstRoutes,
} from "../../../shared/analysis/library.ts";
import { evenTimesMs, pairsOf } from "../../../shared/analysis/survey.ts";
import { observerAt } from "../../../shared/orbit/look.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { Network, plannedHolders } from "../../../shared/routes/link-graph.ts";
import { expectWithin, presetSurvey, spreadPlaces, surveyed } from "../../support/surveys.ts";

it.each([
  ["n4", 6, 2, 1],
  ["n6", 12, 3, 2],
])(
  "%s has %i gateway areas and links, and needs at most %i hops or %i links",
  (preset, pairs, hops, links) => {
    const analysis = analyseDesign(loadConfig(preset), { sites: [] });
    expect(analysis.gatewayAreas).toHaveLength(pairs);
    expect(analysis.gatewayAreas.filter(({ stations }) => stations.length === 0)).toEqual([]);
    expect(analysis.links.filter(({ alwaysClear }) => alwaysClear)).toHaveLength(pairs);
    const byLinks = { everyPlaceServed: true, intact: { spaceHops: 1, interLoopLinks: links, cut: null } };
    const byGateways = { everyPlaceServed: true, intact: { spaceHops: hops, interLoopLinks: 0, cut: null } };
    expect(analysis.routes).toMatchObject([
      { mode: "inter-loop", ...byLinks },
      { mode: "gateway", gateways: "stations", ...byGateways },
      { mode: "gateway", gateways: "best-sites", ...byGateways },
      { mode: "any", ...byLinks },
    ]);
  },
);

/** Even-odd, on plain longitude and latitude, as a GIS reads GeoJSON. */
function inFlatRing(ring, { lonDeg, latDeg }) {
  const crossings = ring.slice(1).filter(([x, y], at) => {
    const [lastX, lastY] = ring[at];
    return y > latDeg !== lastY > latDeg && lonDeg < x + ((lastX - x) * (latDeg - y)) / (lastY - y);
  });
  return crossings.length % 2 === 1;
}

describe.each([
  ["n4", 5],
  ["n8", 0],
  ["n8-four-tracks", 20],
])("the gateway areas of %s above %i°", (preset, maskDeg) => {
  const { survey } = presetSurvey(preset);
  const areas = gatewayAreas(survey, maskDeg);
  const places = spreadPlaces(800);

  it("hold just the places that see both loops throughout, on the sphere and as GeoJSON", () => {
    const wrong = pairsOf(survey.loops).flatMap(([a, b]) => {
      const area = areas.find(({ loops }) => loops.join() === `${a.id},${b.id}`);
      const polygons = area ? gatewayGeoJson([area]).features[0].geometry.coordinates : [];
      return places.filter((place) => {
        const lowestDeg = lowestElevationDeg(observerAt(place), [...a.pointsKm, ...b.pointsKm]);
        if (area && lowestDeg > area.bestSite.elevationDeg + 1e-4) return true;
        if (Math.abs(lowestDeg - maskDeg) < 0.06) return false;
        const onSphere =
          area !== undefined && geoContains(sphericalPolygonOf(area), [place.lonDeg, place.latDeg]);
        const flat = polygons.some(([ring]) => inFlatRing(ring, place));
        return onSphere !== lowestDeg > maskDeg || flat !== onSphere;
      });
    });
    expect(wrong).toEqual([]);
  });

  it("have closed, anticlockwise rings", () => {
    const rings = gatewayGeoJson(areas).features.flatMap(({ geometry }) => geometry.coordinates.flat());
    expect(rings.length).toBeGreaterThanOrEqual(areas.length);
    for (const ring of rings) {
      expect(ring.at(-1)).toEqual(ring[0]);
      expect(
        ring.slice(1).reduce((sum, [x, y], at) => sum + ring[at][0] * y - x * ring[at][1], 0),
      ).toBeGreaterThan(0);
    }
  });
});

it("gives each link the range and rate that differences of positions give", () => {
  const { survey } = presetSurvey("n6");
  const links = interLoopLinks(survey);
  for (const [index, [a, b]] of pairsOf(survey.loops).entries()) {
    const rangeAt = (timeMs) => distance(a.holderAt(timeMs).positionKm, b.holderAt(timeMs).positionKm);
    const times = evenTimesMs(survey.fromMs, survey.toMs - 1000, 1009);
    expectWithin(links[index].minRangeKm, Math.min(...times.map(rangeAt)), 30);
    expectWithin(links[index].maxRangeKm, Math.max(...times.map(rangeAt)), 30);
    const rates = times.map((timeMs) => Math.abs(rangeAt(timeMs + 1000) - rangeAt(timeMs)));
    expectWithin(links[index].maxRangeRateKmS, Math.max(...rates), 0.01);
  }
  const blocked = links.filter(({ alwaysClear }) => !alwaysClear);
  expect(blocked.map(({ loops }) => loops.join("-"))).toEqual(["L1-L5", "L2-L6", "L3-L4"]);
});

it("finds next to no swing between loops that are next to points", () => {
  const swingsDeg = (loopHours) =>
    interLoopLinks(surveyed({ n: 2, loopHours })).map(({ swingDeg }) => swingDeg);
  expect(Math.max(...swingsDeg(0.1))).toBeLessThan(1);
  expect(Math.min(...swingsDeg(8))).toBeGreaterThan(20);
});

describe.each(["n4", "n6", "n8-two-tracks"])("the worst routes of %s, against the router", (preset) => {
  const { scene: plain, survey } = presetSurvey(preset);
  const scene = {
    ...plain,
    routing: { ...plain.routing, satelliteProcessingMs: 3, gatewayProcessingMs: 20 },
  };
  const gateways = scene.stations.filter(({ role }) => role === "gateway");
  const ids = survey.loops.map(({ id }) => id);
  const network = new Network(scene, ids);
  const plans = ["gateway", "inter-loop", "any"].map((mode) => ({ mode, gateways }));
  const results = worstRoutes(survey, plans, { ...scene.routing, minElevationDeg: scene.minElevationDeg });
  const outages = [
    ...gateways.map(({ name }) => ({ gateway: name })),
    ...pairsOf(ids).map((link) => ({ link })),
  ];

  function routed(mode, { from, to, timeMs, out }) {
    const limits = {
      canUse: () => true,
      stationUp: (name) => name !== out?.gateway,
      linkUp: (...link) => link.join() !== out?.link?.join(),
    };
    const graph = network.graphAt(plannedHolders(survey.constellation, timeMs), limits);
    return findRoute(
      graph,
      network.endpoint({ ...from, altM: 0 }),
      network.endpoint({ ...to, altM: 0 }),
      mode,
    );
  }

  it.each(results)("are routes that it finds, in mode $mode", ({ mode, intact, oneOut }) => {
    for (const { slowest } of [intact, oneOut])
      expectWithin(routed(mode, slowest).delayMs, slowest.delayMs, 0.001);
  });

  it.each(results)("are not beaten by others, near or far, in mode $mode", ({ mode, intact, oneOut }) => {
    const places = spreadPlaces(997);
    const nudged = ({ latDeg, lonDeg }, at) => ({
      latDeg: Math.max(-90, Math.min(90, latDeg + places[at % 997].latDeg / 15)),
      lonDeg: lonDeg + places[at % 997].lonDeg / 30,
    });
    for (const bounds of [intact, oneOut]) {
      const routes = evenTimesMs(survey.fromMs, survey.toMs, 3000).flatMap((timeMs, at) => {
        const out = bounds === intact ? null : outages[at % outages.length];
        const { from, to } = bounds.slowest;
        return [
          routed(mode, { from: places[(at * 31) % 997], to: places[(at * 389) % 991], timeMs, out }),
          routed(mode, { ...bounds.slowest, from: nudged(from, at * 31), to: nudged(to, at * 389) }),
        ];
      });
      expect(routes.filter((route) => !(route.loops?.length <= bounds.loops))).toEqual([]);
      expect(Math.max(...routes.map(({ delayMs }) => delayMs))).toBeLessThan(bounds.slowest.delayMs + 1);
    }
  });

  it("name two places that too few gateways leave apart", () => {
    const rules = { ...scene.routing, minElevationDeg: 5 };
    const [{ intact }] = worstRoutes(survey, [{ mode: "gateway", gateways: [] }], rules);
    const bare = new Network({ ...scene, stations: [] }, ids);
    const [from, to] = [intact.cut.from, intact.cut.to].map((place) => bare.endpoint({ ...place, altM: 0 }));
    const graph = bare.graphAt(plannedHolders(survey.constellation, intact.cut.timeMs));
    expect(findRoute(graph, from, to, "gateway")).toHaveProperty("unreachable");
    expect(findRoute(graph, from, to, "inter-loop")).toHaveProperty("delayMs");
  });
});

it("says when some place can use no loop", () => {
  const served = (minElevationDeg) =>
    analyseDesign({ orbits: loadConfig("n4").orbits, minElevationDeg }).routes[0];
  expect([9.5, 10.2].map((maskDeg) => served(maskDeg).everyPlaceServed)).toEqual([true, false]);
});
