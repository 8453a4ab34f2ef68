import { describe, expect, it } from "vitest";
import { elementNotice } from "../../../../../client/dashboard/panels/notices/element-notice.ts";
import { overridesOf, summariseOverrides } from "../../../../../client/dashboard/wording/overrides.ts";
import { NO_RULES } from "../../../../../shared/protocol/rules.ts";
import { run, scene } from "../../samples.ts";

const summaryOf = (rules) => summariseOverrides(overridesOf({ ...NO_RULES, ...rules }, scene, 10), scene);

describe("the notices", () => {
  it("name every kind of standing override, and none that has run out", () => {
    expect(summaryOf({})).toEqual([]);
    expect(
      summaryOf({
        muted: ["S1", "Quito"],
        trips: [{ device: "S5", reason: "Switched off.", untilMs: null }],
        inhibited: ["S2"],
        covers: [
          { satellite: "S3", untilMs: null },
          { satellite: "S4", untilMs: 5 },
          { satellite: "S6", untilMs: 20 },
        ],
        moves: [
          { loop: "L1", plannedMs: 5, toMs: 20, held: true },
          { loop: "L2", plannedMs: 5, toMs: 8, held: false },
          { loop: "L3", plannedMs: 30, toMs: 40, held: false },
        ],
        out: ["L1-L2"],
        policy: { policy: "break-before-make", guardS: 2 },
      }),
    ).toEqual([
      "Muted: S1, Quito",
      "Tripped: S5",
      "Inhibited: S2",
      "Covered: S3, S6",
      "Handover held: L1",
      "Handover moved: L3",
      "Out of service: L1-L2",
      "Policy: break-before-make by 2 s",
    ]);
  });

  it("count the devices when there are many", () => {
    const muted = [...run.constellation.satellites, "Quito", "Svalbard"];
    expect(summaryOf({ muted })).toEqual(["Muted: 18 satellites, 2 stations"]);
  });

  it.each([
    [[0.5], "Elements: up to 12 h old", "plain"],
    [[129.7, 3], "Stale elements: 1 of 2 sets, up to 129 days old", "caution"],
    [[-40], "Stale elements: 1 of 1 set, up to 40 days before their epoch", "caution"],
  ])("give the age of elements that are %j days old", (days, text, tone) => {
    const ages = days.map((ageDays) => ({ satellite: "A", ageDays, stale: Math.abs(ageDays) > 30 }));
    expect(elementNotice(ages)).toEqual({ text, tone });
  });
});
