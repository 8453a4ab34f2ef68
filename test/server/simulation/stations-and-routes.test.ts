import { expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { holderOf } from "../../../shared/orbit/constellation.ts";
import { lookAt, observerAt } from "../../../shared/orbit/look.ts";
import { findRoute } from "../../../shared/routes/find-route.ts";
import { Network, plannedHolders } from "../../../shared/routes/link-graph.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS, headless, only } from "../../support/headless.ts";

const london = { name: "London", latDeg: 51.51, lonDeg: -0.13 };

function antennaEvents(station: object, loop: string, tickS = 600) {
  const scene = sceneFrom({
    constellation: { n: 2, loopHours: 8 },
    tickS,
    stations: [{ ...london, ...station }],
  });
  const { simulation, events } = headless(scene);
  simulation.runUntil(EPOCH_MS + DAY_MS);
  return { simulation, changes: only(events, "antenna").filter((event) => event.loop === loop) };
}

it("keeps lock through every handover, with a tracking antenna or a fixed beam sized for the loop", () => {
  for (const type of ["tracking", "fixed"]) {
    expect(antennaEvents({ antenna: { type } }, "L1").changes.map(({ state }) => state)).toEqual(["locked"]);
  }
});

it("loses the satellite with a fixed beam that is too narrow, or a mount that is too slow", () => {
  for (const antenna of [{ type: "fixed", beamwidthDeg: 15 }, { slewDegS: 0.0002 }]) {
    const states = antennaEvents({ antenna }, "L1").changes.map(({ state }) => state);
    expect(states).toContain("off-target");
    expect(states).toContain("locked");
  }
});

it("acquires and loses a loop at the minimum elevation, at the same instants whatever the tick", () => {
  const station = { minElevationDeg: 60, antenna: { acquireS: 3 } };
  const { simulation, changes } = antennaEvents(station, "L1");
  const later = changes.slice(1);
  expect(new Set(later.map(({ state }) => state))).toEqual(new Set(["acquiring", "locked", "idle"]));
  for (const [index, { state, time }] of later.entries()) {
    const timeMs = Date.parse(time);
    const satellite = simulation.constellation.stateOf(
      holderOf(simulation.constellation, "L1", timeMs) ?? "",
      timeMs,
    );
    const { elevationDeg } = satellite
      ? lookAt(observerAt({ ...london, altM: 0 }), satellite)
      : { elevationDeg: 0 };
    if (state === "locked") expect(timeMs - Date.parse(changes[index]?.time ?? "")).toBe(3000);
    else expect(elevationDeg).toBeCloseTo(60, 4);
  }
  expect(antennaEvents(station, "L1", 86_400).changes).toEqual(changes);
});

it("keeps a valid route of the fewest loops while the shortest one flaps", () => {
  const scene = { ...loadConfig("n4"), tickS: 300 };
  const { simulation, events } = headless(scene);
  const network = new Network(scene, ["L1", "L2", "L3", "L4"]);
  const [from, to] = scene.stations
    .filter(({ name }) => name.endsWith("Pole"))
    .map((pole) => network.endpoint(pole));
  const shortest = new Set<string>();
  simulation.states$.subscribe(({ timeMs }) => {
    const graph = network.graphAt(plannedHolders(simulation.constellation, timeMs));
    const route = from && to && findRoute(graph, from, to, "inter-loop");
    if (route && "loops" in route) shortest.add(`${route.loops}`);
  });
  simulation.runUntil(EPOCH_MS + DAY_MS);
  expect(shortest.size).toBeGreaterThan(1);
  expect(only(events, "route").filter(({ service }) => service === "pole-to-pole")).toHaveLength(1);
});

it("says when a service loses its route in a guard time, and when it has it back", () => {
  const { simulation, events } = headless({
    ...loadConfig("n4"),
    tickS: 60,
    handover: { policy: "break-before-make", guardS: 10 },
  });
  simulation.runUntil(EPOCH_MS + 2 * HOUR_MS);
  const changes = only(events, "route").filter(({ service }) => service === "pole-to-pole");
  expect(changes[1]).toMatchObject({
    time: "2026-01-01T00:59:45.170Z",
    route: { unreachable: "South Pole sees no lit loop above 5°" },
  });
  expect(changes.at(-1)).toMatchObject({ time: "2026-01-01T00:59:56.170Z", route: { interLoopLinks: 1 } });
});

it("streams every satellite's state at every tick", () => {
  const { simulation } = headless({ ...loadConfig("n4"), tickS: 10 });
  const samples: number[][] = [];
  simulation.states$.subscribe(({ timeMs, values }) => samples.push([timeMs - EPOCH_MS, values.length]));
  simulation.runUntil(EPOCH_MS + 25_000);
  expect(samples).toEqual([0, 10_000, 20_000].map((elapsedMs) => [elapsedMs, 18 * 6]));
});
