import { describe, expect, it } from "vitest";
import { loadConfig } from "../../server/input/configs/load-config.ts";
import { listPresets } from "../../server/input/configs/presets.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import { findRoute } from "../../shared/routes/find-route.ts";
import { Network, plannedHolders } from "../../shared/routes/link-graph.ts";

const SAMPLES = 120;

const pairsOf = (items) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));

/** The preset through one dwell, after which every loop's holder is where its predecessor was. */
function flown(preset, changes = {}) {
  const scene = { ...loadConfig(preset), ...changes };
  const constellation = createConstellation(scene.orbits);
  const network = new Network(
    scene,
    constellation.loops.map(({ id }) => id),
  );
  const graphs = Array.from({ length: SAMPLES }, (_, sample) =>
    network.graphAt(
      plannedHolders(constellation, scene.epochMs + (sample * constellation.dwellS * 1000) / SAMPLES),
    ),
  );
  const loopPairs = pairsOf([...constellation.loops.keys()]);
  const routesIn = (mode) =>
    pairsOf(scene.stations.map((station) => network.endpoint(station))).flatMap(([from, to]) =>
      graphs.map((graph) => findRoute(graph, from, to, mode)),
    );
  return { scene, constellation, network, graphs, loopPairs, routesIn };
}

const designs = listPresets().filter(({ name }) => loadConfig(name).orbits.kind !== "elements");

describe.each(designs)("the preset $name", ({ name, description }) => {
  it("has a description, both poles, and services in every mode", () => {
    const { stations, services } = loadConfig(name);
    expect(description).not.toBe("");
    expect(stations.map(({ latDeg }) => latDeg)).toEqual(expect.arrayContaining([90, -90]));
    expect(new Set(services.map(({ mode }) => mode)).size).toBe(3);
  });

  it.each(["gateway", "inter-loop", "any"])(
    "always joins all its stations in mode %s, with 2° to spare",
    (mode) => {
      const { routesIn } = flown(name, { minElevationDeg: loadConfig(name).minElevationDeg + 2 });
      expect(routesIn(mode).filter((route) => "unreachable" in route)).toEqual([]);
    },
  );
});

describe.each([
  { preset: "n4", pairs: 6, hops: 2, links: 1 },
  { preset: "n6", pairs: 12, hops: 3, links: 2 },
])("$preset against the paper's bounds", ({ preset, pairs, hops, links }) => {
  const { network, graphs, loopPairs, routesIn } = flown(preset);

  it("has a gateway for each pair of neighbouring loops that serves throughout their passes", () => {
    const served = loopPairs.filter(([a, b]) =>
      [...network.gateways.values()].some((gateway) =>
        graphs.every((graph) => graph.accessKm(gateway, a) + graph.accessKm(gateway, b) < Infinity),
      ),
    );
    expect(served).toHaveLength(pairs);
  });

  it("has as many links that are always clear", () => {
    expect(loopPairs.filter(([a, b]) => graphs.every((graph) => graph.linkKm(a, b) < Infinity))).toHaveLength(
      pairs,
    );
  });

  it("needs no more space hops or links than the paper says", () => {
    expect(routesIn("gateway").filter((route) => !(route.spaceHops <= hops))).toEqual([]);
    expect(routesIn("inter-loop").filter((route) => !(route.interLoopLinks <= links))).toEqual([]);
  });
});

it.each(["n6", "n8-two-tracks", "n8-four-tracks"])("never links the opposite loops of %s", (name) => {
  const { constellation, graphs, loopPairs } = flown(name);
  const isOpposite = (a, b) =>
    a.apexLatDeg === -b.apexLatDeg && Math.abs(a.apexLonDeg - b.apexLonDeg) === 180;
  const opposite = loopPairs.filter(([a, b]) => isOpposite(constellation.loops[a], constellation.loops[b]));
  expect(opposite).toHaveLength(constellation.loops.length / 2);
  expect(opposite.filter(([a, b]) => graphs.some((graph) => graph.linkKm(a, b) < Infinity))).toEqual([]);
});
