import { describe, expect, it } from "vitest";
import { summariseLoad, summariseLoops } from "../../../../client/dashboard/wording/summaries.ts";
import { boardOf, occupancy } from "../samples.ts";

describe("the status bar", () => {
  it.each([
    ["2 of 2 loops lit", "good", [occupancy("L2", "lit", "S2")]],
    ["2 of 2 loops lit, 1 overlap", "caution", [occupancy("L2", "overlap", "S2", "S3")]],
    ["1 of 2 loops lit, 1 dark", "alarm", [occupancy("L2", "dark")]],
    ["1 of 2 loops lit, 1 unknown", "unknown", []],
  ])("says %j", (text, tone, bodies) => {
    const board = boardOf(occupancy("L1", "lit", "S1"), ...bodies);
    expect(summariseLoops([{ id: "L1" }, { id: "L2" }], board.occupancy)).toEqual({ text, tone });
  });

  it("speaks of the server's load only when it skips ticks or lags", () => {
    expect(summariseLoad({ lagMs: 40, ticksPerSample: 1 })).toBeUndefined();
    expect(summariseLoad({ lagMs: 40, ticksPerSample: 20 }).text).toBe("Sampling 1 tick in 20");
    expect(summariseLoad({ lagMs: 2340, ticksPerSample: 20 }).text).toBe("Server 2.3 s behind");
  });
});
