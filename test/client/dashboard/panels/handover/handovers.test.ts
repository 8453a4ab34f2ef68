import { describe, expect, it } from "vitest";
import {
  chooseHandover,
  handoversOf,
  loopToWatch,
} from "../../../../../client/dashboard/panels/handover/handovers.ts";
import { boardOf, hour, occupancy } from "../../samples.ts";

const ms = (hours) => Date.parse(hour(hours));
const hold = (satellite, from, to) => ({ loop: "L1", satellite, startMs: ms(from), endMs: ms(to) });
const holds = [hold("S3", 0, 4), hold("S2", 4, 7), hold("S1", 8, 12)];

describe("the close-up's handovers", () => {
  it("pairs each hold with the one before, across a gap too, and adds what was reported", () => {
    const outcome = {
      type: "handover-failed",
      loop: "L1",
      outgoing: "S3",
      incoming: "S2",
      planned: hour(4),
      time: hour(4.1),
    };
    expect(handoversOf("L1", holds, [outcome, { ...outcome, loop: "L2" }])).toEqual([
      { loop: "L1", outgoing: "S3", incoming: "S2", endMs: ms(4), timeMs: ms(4), outcome },
      { loop: "L1", outgoing: "S2", incoming: "S1", endMs: ms(7), timeMs: ms(8) },
    ]);
  });

  it.each([
    [4.01, "L2"],
    [4.5, "L3"],
  ])("at hour %d opens on %s", (now, loop) => {
    const pass = (from) => ({ satellite: "S1", start: hour(from), end: hour(from + 4) });
    const plan = (id, from) => ({ type: "plan", loop: id, holder: pass(from), next: pass(from + 4) });
    const states = [occupancy("L1", "lit", "S1"), occupancy("L2", "dark")];
    expect(loopToWatch(boardOf(plan("L1", 4), plan("L2", 4), plan("L3", 2), ...states), ms(now))).toBe(loop);
  });

  it.each([
    [3, undefined, "S2"],
    [4.1, undefined, "S2"],
    [4.5, undefined, "S1"],
    [7, 4.2, "S2"],
  ])("at hour %d, with hour %s chosen, shows %s coming in", (now, chosen, incoming) => {
    const chosenMs = chosen && ms(chosen);
    expect(chooseHandover(handoversOf("L1", holds, []), ms(now), chosenMs).incoming).toBe(incoming);
  });
});
