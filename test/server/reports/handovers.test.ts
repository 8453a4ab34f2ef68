import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { handoverRows } from "../../../server/reports/exports/handovers.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { anyDesign, anyTimeMs, EPOCH_MS } from "../../support/designs.ts";

describe("handoversOf", () => {
  it("lists each handover once, by time and then loop number, over a span that begins and ends on one", () => {
    fc.assert(
      fc.property(anyDesign, anyTimeMs, fc.integer({ min: 1, max: 120 }), (design, timeMs, turns) => {
        const fleet = createConstellation({ kind: "ideal", epochMs: EPOCH_MS, ...design });
        const passes = fleet.passesOf("L1", timeMs, timeMs + (turns + 1) * fleet.dwellS * 1000);
        const rows = [...handoverRows(fleet, passes[0].entryMs, passes[turns].entryMs)];
        expect(rows.filter(({ loop }) => loop === "L1").map(({ time }) => Date.parse(time))).toEqual(
          passes.slice(0, turns).map(({ entryMs }) => entryMs),
        );
        const keys = rows.map(({ time, loop }) => `${time} ${loop.slice(1).padStart(3, "0")}`);
        expect(keys).toEqual([...new Set(keys)].sort());
        expect(keys).toHaveLength(turns * fleet.loops.length);
      }),
      { numRuns: 40 },
    );
  });
});
