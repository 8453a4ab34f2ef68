import { describe, expect, it } from "vitest";
import { loopReadingOf } from "../../../../client/dashboard/wording/evidence.ts";
import { summariseLoad, summariseLoops } from "../../../../client/dashboard/wording/summaries.ts";
import { alarm, boardOf, occupancy } from "../samples.ts";

describe("the status bar", () => {
  const loop = (id, evidence, state = "lit") => ({
    ...occupancy(id, state, ...(state === "dark" ? [] : ["S1"])),
    evidence,
  });

  it.each([
    ["2 of 2 loops lit", "all measured", "good", [loop("L2", "measured")]],
    ["2 of 2 loops lit", "1 commanded, 1 measured", "commanded", [loop("L2", "commanded")]],
    ["2 of 2 loops lit", "1 simulated, 1 measured", "simulated", [loop("L2", "simulated")]],
    ["2 of 2 loops lit", "1 unconfirmed, 1 measured", "unknown", [loop("L2", "none")]],
    ["2 of 2 loops lit, 1 overlap", "all measured", "caution", [loop("L2", "measured", "overlap")]],
    ["1 of 2 loops lit, 1 dark", "1 simulated, 1 measured", "alarm", [loop("L2", "simulated", "dark")]],
    [
      "2 of 2 loops lit, Quito unknown",
      "all measured",
      "unknown",
      [loop("L2", "measured"), { type: "uplink", station: "Quito", state: "unknown", evidence: "none" }],
    ],
    ["1 of 2 loops lit, 1 unknown", "1 measured", "unknown", []],
  ])("says %j, %s", (text, evidence, tone, bodies) => {
    const board = boardOf(loop("L1", "measured"), ...bodies);
    expect(summariseLoops([{ id: "L1" }, { id: "L2" }], board)).toEqual({ text, evidence, tone });
  });

  it.each([
    ["outside-loop", "S1", "alarm"],
    ["uplink-on", "Quito", "good"],
  ])("is an alarm, though every loop is lit, while %s stands for %s", (kind, target, loopTone) => {
    const board = boardOf(loop("L1", "measured"), {
      type: "alarm",
      change: "raised",
      ...alarm(kind, target),
    });
    expect(summariseLoops([{ id: "L1" }], board)).toMatchObject({
      text: "1 of 1 loop lit, 1 on wrongly",
      tone: "alarm",
    });
    expect(loopReadingOf(board, "L1").tone).toBe(loopTone);
  });

  it("speaks of the server's load only when it skips ticks or lags", () => {
    expect(summariseLoad({ lagMs: 40, ticksPerSample: 1 })).toBeUndefined();
    expect(summariseLoad({ lagMs: 40, ticksPerSample: 20 }).text).toBe("Sampling 1 tick in 20");
    expect(summariseLoad({ lagMs: 2340, ticksPerSample: 20 }).text).toBe("Server 2.3 s behind");
  });
});
