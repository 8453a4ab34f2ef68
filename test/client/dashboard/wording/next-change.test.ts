import { describe, expect, it } from "vitest";
import { nextChangeOf } from "../../../../client/dashboard/wording/next-change.ts";
import { boardOf, darkTime, hold, hour, planOf } from "../samples.ts";

const msAt = (hours) => Date.parse(hour(hours));
const nextAt = (hours, ...plans) => nextChangeOf(boardOf(...plans).plans, msAt(hours), 600);
const gap = planOf("L2", { next: hold("S2", 4.5, 8), nextDark: darkTime("interlock", 4, 4.5) });
const early = planOf("L1", { holder: hold("S1", 0, 3.95), next: hold("S2", 3.95, 8) });

describe("the wall's countdown", () => {
  it("names the loops that hand over first", () => {
    expect(nextAt(1, planOf("L1"), planOf("L3"))).toEqual({
      text: "L1, L3 hand over in",
      tone: "plain",
      timeMs: msAt(4),
    });
    expect(nextAt(1, early, gap).text).toBe("L1 hands over in");
  });

  it("never counts down to a handover that dark time comes before", () => {
    expect(nextAt(1, planOf("L1"), gap)).toEqual({
      text: "L2 goes dark in",
      tone: "plain",
      timeMs: msAt(4),
      detail: "For 30 min, because of the interlock",
    });
  });

  it("puts dark time that is near before a handover that is nearer", () => {
    expect(nextAt(3.9, early, gap)).toMatchObject({ text: "L2 goes dark in", tone: "caution" });
  });

  it("counts down to the end of dark time, if it has one", () => {
    expect(nextAt(4.1, gap)).toMatchObject({
      text: "L2 is planned dark for",
      tone: "alarm",
      timeMs: msAt(4.5),
    });
    const muted = ["L1", "L2", "L3", "L4"].map((loop) =>
      planOf(loop, { nextDark: darkTime("mute", 0, null) }),
    );
    expect(nextAt(1, ...muted)).toEqual({
      text: "4 loops are planned dark",
      tone: "alarm",
      detail: "With no end in sight, because of the mute",
    });
  });
});
