import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { endOf } from "../../../../client/dashboard/panels/route-finder/ends.ts";
import { hashOf, parseUrlState, viewOf } from "../../../../client/dashboard/state/url-state.ts";
import { scene } from "../samples.ts";

describe("the URL", () => {
  it("keeps any name", () => {
    fc.assert(
      fc.property(fc.string({ unit: "grapheme" }), fc.string(), (station, filter) => {
        const { hash } = new URL(hashOf({ station, filter }), "http://localhost/");
        expect(parseUrlState(hash)).toEqual({ station, filter });
      }),
    );
  });

  it("drops what it does not know, a token included", () => {
    expect(hashOf(parseUrlState("#token=secret&view=routes&from=1.5,-2&%"))).toBe("#view=routes&from=1.5,-2");
    expect(["nonsense", "constructor", undefined].map(viewOf)).toEqual(["monitor", "monitor", "monitor"]);
  });

  it("names a route's end by a station or a place on the Earth", () => {
    expect(endOf(scene, "Quito")).toBe(scene.stations[1]);
    expect(endOf(scene, "-33.9,151.2")).toEqual({ latDeg: -33.9, lonDeg: 151.2, altM: 0 });
    expect(["91,0", "1.2.3,4", ",", "Atlantis"].filter((text) => endOf(scene, text))).toEqual([]);
  });
});
