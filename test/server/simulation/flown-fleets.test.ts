import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { handoverRows } from "../../../server/reports/exports/handovers.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import { headless, only } from "../../support/headless.ts";
import { needShared } from "../../support/needs.ts";
import { loaded } from "../../support/tabled-fleets.ts";

const PUBLIC = needShared("public");
const FIFTY_MS = 50;
const reference = (name) =>
  JSON.parse(readFileSync(new URL(`../../reference/${name}.json`, import.meta.url), "utf8"));

describe.skipIf(!PUBLIC)("fleets that fly", () => {
  it("Meridian's two places have the holders of an independent model, by the payloads' own reports", () => {
    const { elements, loops, holders } = reference("meridian-places");
    const [[epoch]] = holders;
    const { scene, warnings } = loaded({
      epoch,
      tickS: 3600,
      constellation: { elements: `${PUBLIC}/${elements}`, loops },
    });
    const { simulation, events } = headless(scene, scene.epochMs);
    simulation.runUntil(Math.max(...holders.map(([time]) => Date.parse(time))));
    const observed = holders.map(([time, loop]) => [
      time,
      loop,
      only(events, "occupancy").findLast((event) => event.loop === loop && event.time <= time).satellite,
    ]);
    expect([observed, warnings]).toEqual([holders, []]);
  });

  it.each([
    ["MERIDIAN*", [-92, 88]],
    ["ASBM*", [-171, -51, 69]],
    ["QZS*", [138]],
  ])("%s has its loops at %j", (select, longitudes) => {
    const constellation = { elements: `${PUBLIC}/loops/loops-2026-06.3le`, select: [select], loops: "auto" };
    expect(loaded({ constellation }).scene.orbits.loops.map(({ lonDeg }) => lonDeg)).toEqual(longitudes);
  });

  it.each([undefined, "auto"])(
    "QZSS hands over from its precise orbits as an independent model does, with loops: %s",
    (loops) => {
      const { ephemeris, select, handovers } = reference("qzss-sp3");
      const { scene } = loaded({ constellation: { ephemeris: `${PUBLIC}/${ephemeris}`, select, loops } });
      const rows = [
        ...handoverRows(createConstellation(scene.orbits), scene.epochMs + 1, scene.epochMs + 23 * HOUR_MS),
      ];
      const near = (time) =>
        expect.toSatisfy((found) => Math.abs(Date.parse(found) - Date.parse(time)) <= FIFTY_MS);
      expect(rows).toMatchObject(
        handovers.map(([time, outgoing, incoming]) => ({ time: near(time), outgoing, incoming })),
      );
    },
  );

  it("three years of BeiDou's history have exactly one holder at every instant, in an order that never breaks", () => {
    const constellation = { elements: `${PUBLIC}/loops/beidou3-igso-2023-2026.3le`, history: true };
    const { scene, warnings } = loaded({ constellation, tickS: 86_400 });
    expect(warnings).toEqual(
      Array(2).fill(expect.stringMatching(/\(C40\)" at 2026-02-08T06:24.* is left out as a bad fit/)),
    );
    const endMs = Math.max(...scene.orbits.satellites.map(({ sets }) => sets.at(-1).epochMs));
    const { simulation, events } = headless(scene, scene.epochMs);
    simulation.runUntil(Math.floor(endMs));
    const holders = only(events, "occupancy").map(({ transmitters }) => transmitters.join());
    expect(endMs - scene.epochMs).toBeGreaterThan(1080 * DAY_MS);
    expect(new Set(holders).size).toBe(3);
    expect(holders.slice(3)).toEqual(holders.slice(0, -3));
    expect(Math.abs(holders.length - (3 * (endMs - scene.epochMs)) / 86_164_090)).toBeLessThan(2);
    expect(only(events, "alarm").filter(({ kind }) => kind !== "elements-old")).toEqual([]);
  });
});
