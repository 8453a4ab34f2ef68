import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { positionOf } from "../../../shared/orbit/earth.ts";
import { directionOf, observerAt, sightLine } from "../../../shared/orbit/look.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { cross, distance, length } from "../../../shared/orbit/vector.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { Network, plannedHolders } from "../../../shared/routes/link-graph.ts";
import { anyTimeMs } from "../../support/designs.ts";

const NO_LIMITS = { canUse: () => true, stationUp: () => true, linkUp: () => true };

/** Every route without a repeated loop, best first, from angles and triangles where the product uses neither. */
function allRoutes({ scene, ids, holders, limits, mode }) {
  const [from, to] = scene.stations;
  const accessKm = (station, loop) => {
    const observer = observerAt(station);
    const { elevationDeg } = directionOf(observer, sightLine(observer, holders[loop]));
    const up = limits.stationUp(station.name);
    const usable = up && elevationDeg >= station.minElevationDeg && limits.canUse(station.name, ids[loop]);
    return usable ? distance(positionOf(station), holders[loop]) : Infinity;
  };
  const linkKm = (a, b) => {
    const km = distance(holders[a], holders[b]);
    const clear = length(cross(holders[a], holders[b])) / km >= 6378.137 + scene.routing.linkClearanceKm;
    return clear && limits.linkUp(ids[Math.min(a, b)], ids[Math.max(a, b)]) ? km : Infinity;
  };
  const gateways = mode === "inter-loop" ? [] : scene.stations.filter(({ role }) => role === "gateway");
  const lit = [...ids.keys()].filter((loop) => holders[loop]);
  const routes = [];
  // Each leg is worked out once, since the search comes to it thousands of times.
  const legsOf = (station) => holders.map((holder, loop) => holder && accessKm(station, loop));
  const [lastLegs, gatewayLegs] = [legsOf(to), gateways.map(legsOf)];
  const links = holders.map((a, first) => holders.map((b, second) => a && b && linkKm(first, second)));
  const extend = (loops, via, km) => {
    if (km === Infinity) return;
    const last = loops.at(-1);
    routes.push({ loops: loops.map((loop) => ids[loop]), via, km: km + lastLegs[last] });
    for (const next of lit.filter((loop) => !loops.includes(loop))) {
      if (mode !== "gateway") extend([...loops, next], [...via, null], km + links[last][next]);
      for (const [at, legs] of gatewayLegs.entries())
        extend([...loops, next], [...via, gateways[at].name], km + legs[last] + legs[next]);
    }
  };
  for (const loop of lit) extend([loop], [], accessKm(from, loop));
  return routes
    .filter(({ km }) => km < Infinity)
    .sort((a, b) => a.loops.length - b.loops.length || a.km - b.km);
}

function delayOf({ loops, via, km }) {
  return km / 299.792458 + loops.length * 3 + via.filter(Boolean).length * 7;
}

const anyPlace = fc.record({
  latDeg: fc.integer({ min: -90, max: 90 }),
  lonDeg: fc.integer({ min: -180, max: 180 }),
  minElevationDeg: fc.integer({ min: 0, max: 15 }),
});

const anySituation = fc
  .noBias(
    fc.record({
      constellation: fc.constantFrom({ n: 2, loopHours: 4 }, { n: 3, loopHours: 6 }),
      places: fc.array(anyPlace, { minLength: 4, maxLength: 9 }),
      linkClearanceKm: fc.constantFrom(1000, 25_000, 30_000),
      mode: fc.constantFrom("gateway", "inter-loop", "any"),
      timeMs: anyTimeMs,
      fails: fc.func(fc.nat(7).map((draw) => draw === 0)),
    }),
  )
  .map(({ constellation, places, linkClearanceKm, mode, timeMs, fails }) => {
    const scene = sceneFrom({
      constellation,
      stations: places.map((place, at) => ({
        name: `P${at}`,
        role: at > 0 ? "gateway" : "terminal",
        ...place,
      })),
      routing: { linkClearanceKm, satelliteProcessingMs: 3, gatewayProcessingMs: 7 },
    });
    const fleet = createConstellation(scene.orbits);
    const ids = fleet.loops.map(({ id }) => id);
    const holders = plannedHolders(fleet, timeMs).map((holder, loop) => (fails(loop) ? undefined : holder));
    const works = (...names) => !fails(...names);
    const limits = { canUse: works, stationUp: works, linkUp: works };
    const network = new Network(scene, ids);
    const [from, to] = scene.stations.map((station) => network.endpoint(station));
    const find = (current) => findRoute(network.graphAt(holders, limits), from, to, mode, current);
    return { scene, ids, holders, limits, mode, find };
  });

describe("findRoute against brute force, with dark loops and outages", () => {
  it("finds the fewest loops and then the shortest path, or rightly finds none", () => {
    const lengths = new Set();
    fc.assert(
      fc.property(anySituation, (situation) => {
        const routes = allRoutes(situation);
        const found = situation.find();
        lengths.add(routes[0]?.loops.length ?? 0);
        if (routes.length === 0) return void expect(found).toEqual({ unreachable: expect.any(String) });
        // Symmetry makes exact ties, so any route of the least length will do.
        const same = routes.find(({ loops, via }) => `${loops} ${via}` === `${found.loops} ${found.via}`);
        expect(same.km).toBeCloseTo(routes[0].km, 6);
        expect(found.loops).toHaveLength(routes[0].loops.length);
        expect(found.delayMs).toBeCloseTo(delayOf(same), 9);
        expect(found.spaceHops).toBe(1 + same.via.filter(Boolean).length);
        expect(found.spaceHops + found.interLoopLinks).toBe(found.loops.length);
      }),
      { numRuns: 500 },
    );
    expect([...lengths]).toEqual(expect.arrayContaining([0, 1, 2, 3, 4]));
  });

  it("keeps the current route exactly when it still works and has the fewest loops", () => {
    const outcomes = new Set();
    fc.assert(
      fc.property(anySituation, (situation) => {
        const working = allRoutes(situation);
        const fewest = working.filter(({ loops }) => loops.length === working[0].loops.length);
        const earlier = allRoutes({ ...situation, limits: NO_LIMITS, mode: "any" }).slice(0, 10);
        for (const { loops, via } of earlier) {
          const kept = fewest.find((route) => `${route.loops} ${route.via}` === `${loops} ${via}`);
          const found = situation.find({ loops, via, spaceHops: 1, interLoopLinks: 0, delayMs: 0 });
          if (kept) expect(found).toMatchObject({ loops, via, delayMs: expect.closeTo(delayOf(kept), 9) });
          else expect(found).toEqual(situation.find());
          outcomes.add(kept ? (kept === fewest[0] ? "best" : "kept though longer") : "replaced");
        }
      }),
      { numRuns: 200 },
    );
    expect(outcomes.size).toBe(3);
  });
});

describe("the reason for no route", () => {
  const n4 = loadConfig("n4");
  const planned = plannedHolders(createConstellation(n4.orbits), n4.epochMs);

  it.each([
    ["Sydney sees no lit loop above 5°", { to: "Sydney", holders: planned.slice(0, 2) }],
    ["Tokyo cannot use any lit loop that it sees (L2)", { limits: { canUse: (name) => name !== "Tokyo" } }],
    ["Quito is down", { to: "Quito", limits: { stationUp: (name) => name !== "Quito" } }],
    [
      "no chain of gateways joins Tokyo (on L2) and Santiago (on L3)",
      { limits: { stationUp: (name) => ["Tokyo", "Santiago"].includes(name) } },
    ],
    [
      "no chain of inter-loop links joins Tokyo (on L2) and Santiago (on L3)",
      { mode: "inter-loop", limits: { linkUp: () => false } },
    ],
    ["Tokyo (on L2) and Santiago (on L3) share no loop, and no station is a gateway", { stations: [] }],
  ])(
    "can be: %s",
    (unreachable, {
      to = "Santiago",
      mode = "gateway",
      holders = planned,
      limits,
      stations = n4.stations,
    }) => {
      const network = new Network({ ...n4, stations }, ["L1", "L2", "L3", "L4"]);
      const end = (wanted) => network.endpoint(n4.stations.find(({ name }) => name === wanted));
      const graph = network.graphAt(holders, { ...NO_LIMITS, ...limits });
      expect(findRoute(graph, end("Tokyo"), end(to), mode)).toEqual({ unreachable });
    },
  );
});
