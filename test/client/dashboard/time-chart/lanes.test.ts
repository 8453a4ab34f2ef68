import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { joinSpans, laneOf, plannedAnomalies } from "../../../../client/dashboard/time-chart/lanes.ts";

const span = (startMs, endMs, state, ...transmitters) => ({
  loop: "L1",
  startMs,
  endMs,
  state,
  transmitters,
});

describe("a timeline's lanes", () => {
  it("marks every millisecond that has no planned window, or several, and no other", () => {
    const window = fc
      .tuple(fc.nat(60), fc.integer({ min: 1, max: 25 }))
      .map(([startMs, lengthMs]) => ({ startMs, endMs: startMs + lengthMs }));
    fc.assert(
      fc.property(fc.array(window, { maxLength: 6 }), (windows) => {
        const anomalies = plannedAnomalies(windows, { fromMs: 10, toMs: 50 });
        for (let timeMs = 0; timeMs < 90; timeMs++) {
          const holds = ({ startMs, endMs }) => startMs <= timeMs && timeMs < endMs;
          const on = timeMs < 10 || timeMs >= 50 ? 1 : windows.filter(holds).length;
          expect(anomalies.filter(holds).map(({ state }) => state)).toEqual(
            [["dark"], []][on] ?? ["overlap"],
          );
        }
      }),
    );
  });

  it("does not take the present rules for those of the past", () => {
    const plan = { holds: [], windows: { fromMs: 0, toMs: 100, list: [] } };
    expect(laneOf("L1", [], plan, plan.windows, 40).planned).toMatchObject([
      { state: "dark", startMs: 40, endMs: 100 },
    ]);
  });

  it("plans no darkness where it only lacks the windows", () => {
    expect(laneOf("L1", [], { holds: [] }, { fromMs: 0, toMs: 100 }, 40).planned).toEqual([]);
  });

  it("joins the server's history to its own record, with nothing doubled", () => {
    const history = [span(0, 10, "lit", "S1"), span(10, 11, "dark"), span(11, 25, "lit", "S2")];
    const record = [span(20, 30, "lit", "S2"), span(30, 40, "lit", "S3")];
    expect(joinSpans(history, record)).toEqual([
      history[0],
      history[1],
      span(11, 30, "lit", "S2"),
      record[1],
    ]);
  });

  it("counts an overlap once, though its traffic changes hands in the middle", () => {
    const halves = [span(0, 1, "overlap", "S1", "S2"), span(1, 2, "overlap", "S1", "S2")];
    expect(joinSpans([], halves)).toEqual([span(0, 2, "overlap", "S1", "S2")]);
  });

  it("does not stretch an old answer over time that it did not cover", () => {
    const [old, present] = [span(0, 10, "lit", "S1"), span(20, 30, "lit", "S1")];
    expect(joinSpans([old], [present])).toEqual([old, present]);
  });
});
