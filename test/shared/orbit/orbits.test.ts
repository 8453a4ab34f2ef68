import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { LATEST_MS, SECOND_MS } from "../../../shared/time/units.ts";

describe.each(["n4", "n4-flight", "tundra"])("the source of the orbits of %s", (name) => {
  const { orbits, epochMs } = loadConfig(name);
  const source = orbitSourceOf(orbits);
  const { satellites, repeatS, stateOf, faultOf } = source.constellation();

  it("lists mean orbits in the order of the constellation", () => {
    expect(source.meanOrbits().map(({ id }) => id)).toEqual(satellites);
  });

  it("repeats exactly only if it says so", () => {
    const [first, later] = [0, 10].map((rounds) =>
      stateOf(satellites[0], epochMs + rounds * repeatS * SECOND_MS),
    );
    expect(distance(first.positionKm, later.positionKm) < 0.001).toBe(source.repeatsExactly);
  });

  it("can name a fault exactly if a state can be missing", () => {
    expect(stateOf(satellites[0], 2 * LATEST_MS) === undefined).toBe(faultOf !== undefined);
  });
});
