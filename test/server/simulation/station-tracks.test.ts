import { expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS, headless } from "../../support/headless.ts";

it("a station is never told to follow a satellite whose whole pass lies near the GSO arc", () => {
  const scene = loadConfig("tundra");
  const [high, ...others] = scene.orbits.satellites;
  const satellites = [high, ...others.map((set) => ({ ...set, inclinationDeg: 3 }))];
  const { simulation } = headless({ ...scene, tickS: 600, orbits: { ...scene.orbits, satellites } });
  const followed = new Set();
  const send = ({ type, id, tracks }) => {
    if (type === "tracks") for (const { satellite } of tracks[0].passes) followed.add(satellite);
    if (type === "advance") connection.receive({ type: "reached", id });
  };
  const connection = simulation.accept({ builtIn: false, close() {}, send });
  const station = { kind: "earth-station", id: scene.stations[0].name, simulated: false, uplink: true };
  connection.receive({ type: "hello", protocol: PROTOCOL_VERSION, driver: "test", sentMs: 0, ...station });
  simulation.runUntil(EPOCH_MS + DAY_MS);
  const { plan } = simulation.switching.plans;
  expect(plan.holds("L1", EPOCH_MS, EPOCH_MS + DAY_MS).some((hold) => plan.refusalOf(hold))).toBe(true);
  expect([...followed]).toEqual([high.id]);
});
