import { describe, expect, it } from "vitest";
import { legsOf } from "../../../../client/dashboard/geometry/route-legs.ts";

describe("a route's legs", () => {
  it("go down to each gateway, and straight across each link", () => {
    const route = { loops: ["L1", "L3", "L4"], via: ["Quito", null] };
    const legs = legsOf({ from: "Oslo", to: "Perth" }, route, String, String);
    expect(legs.map(({ kind, ends }) => `${kind} ${ends.join(" ")}`)).toEqual([
      "hop Oslo L1",
      "hop L1 Quito",
      "hop Quito L3",
      "link L3 L4",
      "hop L4 Perth",
    ]);
  });
});
