import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { lookFrom } from "../../../client/dashboard/geometry/station-look.ts";
import { sceneFrom } from "../../../server/input/configs/load-config.ts";
import { connectivityOf } from "../../../shared/analysis/connectivity.ts";
import { joinsOf } from "../../../shared/analysis/loop-paths.ts";
import { siteViews } from "../../../shared/analysis/site-views.ts";
import { surveyOf } from "../../../shared/analysis/survey.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { plannedHolders } from "../../../shared/routes/link-graph.ts";
import { isoTime, MINUTE_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS, headless, only } from "../../support/headless.ts";
import { HIDDEN_MS, lookOfL1, mastConfig } from "../../support/masts.ts";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

const CLEAR_MS = HIDDEN_MS - 20 * MINUTE_MS;
const scene = sceneFrom(mastConfig());
const constellation = createConstellation(scene.orbits);
const [roof, field] = scene.stations;

describe("a command", () => {
  const run = (...args) => {
    const config = scratchFile("c", JSON.stringify(mastConfig()));
    const given = args.map((arg) =>
      arg === "CONFIG" ? config : typeof arg === "number" ? isoTime(arg) : arg,
    );
    return spawnSync(process.execPath, [...LOOPKEEPER, ...given], { encoding: "utf8" }).stdout;
  };

  it("look says that the skyline hides a loop", () => {
    expect(run("look", "CONFIG", "--site", "Roof", "--at", HIDDEN_MS)).toMatch(
      /^L1 .* no: behind the skyline, at 89\.0°$/m,
    );
  });

  it("route finds none behind the skyline, from a station to a locator", () => {
    const routeAt = (timeMs) =>
      JSON.parse(run("route", "CONFIG", "--from", "Roof", "--to", "KM05", "--at", timeMs, "--json"));
    expect(routeAt(CLEAR_MS).loops).toEqual(["L1"]);
    expect(routeAt(HIDDEN_MS).unreachable).toMatch(
      /^Roof sees no lit loop above its horizon, which hides L1/,
    );
  });

  it("export pointing marks the hidden instants as unusable", () => {
    const csv = run(
      "export",
      "pointing",
      "CONFIG",
      "--site",
      "Roof",
      "--from",
      CLEAR_MS,
      "--hours",
      "0.7",
      "--step",
      "1200",
    );
    expect(csv.match(/(?<=,L1,\w+,)\w+/g).slice(0, 3)).toEqual(["true", "false", "true"]);
  });
});

it("the console has a hidden loop out of view", () => {
  const inView = (station) =>
    lookFrom({ scene, constellation }, station, lookOfL1(HIDDEN_MS).satellite, HIDDEN_MS).inView;
  expect([roof, field].map(inView)).toEqual([false, true]);
});

describe("the analysis of a design", () => {
  const survey = surveyOf(constellation, EPOCH_MS);
  const rules = {
    minElevationDeg: 5,
    linkClearanceKm: 1000,
    satelliteProcessingMs: 0,
    gatewayProcessingMs: 0,
  };

  it("finds a mast between its samples, and leaves out a loop that is always hidden", () => {
    const usable = (site) =>
      siteViews(survey, site, { minElevationDeg: 5, frequencyMHz: 1000 }).map(
        ({ loop, usable }) => `${loop} ${usable}`,
      );
    expect(usable(field)).toEqual(["L1 always", "L2 always"]);
    expect(usable(roof)).toEqual(["L1 partly"]);
  });

  it("joins no loops through a gateway that cannot see them", () => {
    const holders = plannedHolders(constellation, CLEAR_MS).map((pointKm, loop) => ({
      loop,
      id: `L${loop + 1}`,
      pointKm,
    }));
    expect(
      joinsOf(holders, { mode: "gateway", gateways: [roof, field] }, rules).map(({ via }) => via),
    ).toEqual([{ gateway: "Field" }]);
    expect(connectivityOf(survey, [roof, field], rules).gatewayAreas[0].stations).toEqual(["Field"]);
  });
});

describe("an adapter that knows nothing of horizons, and says that it is locked throughout", () => {
  /** Runs past the mast with such an adapter at Roof. */
  function runWith(traits) {
    const { simulation, events } = headless({ ...scene, tickS: 10 }, CLEAR_MS);
    const litLoops = [];
    const send = (message) => {
      if (message.type === "tracks")
        litLoops.push(message.tracks.filter(({ lit }) => lit).map(({ loop }) => loop));
      if (message.type !== "advance") return;
      const antennas = [{ loop: "L1", state: "locked" }];
      const timeMs = simulation.scheduler.nowMs;
      connection.receive({
        type: "pointing",
        anchor: simulation.clock.anchor.id,
        timeMs,
        antennas,
        fault: null,
        values: {},
      });
      connection.receive({ type: "reached", id: message.id });
    };
    const connection = simulation.accept({ builtIn: false, close() {}, send });
    simulation.runUntil(CLEAR_MS + MINUTE_MS);
    const hello = {
      protocol: PROTOCOL_VERSION,
      kind: "earth-station",
      id: "Roof",
      sentMs: 0,
      simulated: false,
    };
    connection.receive({ type: "hello", driver: "old", ...hello, ...traits });
    simulation.runUntil(HIDDEN_MS + 20 * MINUTE_MS);
    return { litLoops, routes: only(events, "route").map(({ route }) => route.loops ?? route.unreachable) };
  }

  it.each([{ uplink: true }, { uplink: true, antennas: 1 }])(
    "with %j has no carrier and no route while the mast hides its loop",
    (traits) => {
      const { litLoops, routes } = runWith(traits);
      expect(litLoops.map((loops) => Number(loops.includes("L1"))).join("")).toMatch(/^1+01+$/);
      expect(litLoops.flat()).not.toContain("L2");
      expect(routes.slice(-3)).toEqual([["L1"], expect.stringContaining("above its horizon"), ["L1"]]);
    },
  );
});
