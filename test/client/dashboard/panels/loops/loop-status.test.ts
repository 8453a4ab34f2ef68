import { describe, expect, it } from "vitest";
import { loopStatusOf } from "../../../../../client/dashboard/panels/loops/loop-status.ts";
import { boardOf, hour, occupancy, scene } from "../../samples.ts";

const next = { satellite: "S2", start: hour(4), end: hour(8) };
const plan = { type: "plan", loop: "L1", holder: { satellite: "S1", start: hour(0), end: hour(4) }, next };
const payload = {
  type: "adapter",
  kind: "payload",
  id: "S2",
  connected: true,
  builtIn: true,
  simulated: true,
  driver: "simulated",
  fault: null,
};
const command = (stage, change = {}) => ({ type: "command", id: "a", loop: "L1", ...next, stage, ...change });
const view = (hours, ...bodies) =>
  loopStatusOf("L1", boardOf(plan, payload, ...bodies), scene, Date.parse(hour(hours)));

describe("a loop's card", () => {
  it("never takes the plan for an observation", () => {
    expect(view(1)).toMatchObject({ state: "unknown", observed: [], planned: "S1" });
    expect(view(1, occupancy("L1", "dark"))).toMatchObject({ state: "dark", observed: [], planned: "S1" });
  });

  it("marks a loop that is lit by another satellite than the planned one", () => {
    expect(view(1, occupancy("L1", "lit", "S7")).offPlan).toBe(true);
    expect(view(1, occupancy("L1", "overlap", "S2", "S1")).offPlan).toBe(false);
  });

  it("says what is wrong with the planned holder", () => {
    const holder = { ...payload, id: "S1" };
    const board = boardOf(plan, holder);
    const muted = { ...board, rules: { ...board.rules, muted: ["S1"] } };
    expect(loopStatusOf("L1", muted, scene, 0).obstacle).toBe("muted");
    expect(view(1, { ...holder, fault: "too hot" }).obstacle).toBe("payload fault");
    expect(view(1, holder).obstacle).toBeUndefined();
  });

  it("counts down to the planned handover", () => {
    expect(view(1)).toMatchObject({ progress: 0.25, remainingMs: 3 * 3_600_000 });
    expect([view(-1).progress, view(5).progress]).toEqual([0, 1]);
  });

  it.each([
    ["not yet due", 2.9, []],
    ["not sent", 3.1, []],
    ["not yet due", 1, [command("completed", { start: hour(-8), end: hour(-4) })]],
    ["accepted", 3.5, [command("accepted")]],
    ["accepted", 3.5, [command("accepted"), command("cancelled", { id: "b" })]],
    ["timed out", 3.5, [command("timed-out")]],
    ["not connected", 3.5, [command("accepted"), { ...payload, connected: false }]],
    ["payload fault", 1, [{ ...payload, fault: "too hot" }]],
  ])("says %j of the next satellite at hour %d", (text, hours, bodies) => {
    expect(view(hours, ...bodies).next).toMatchObject({ satellite: "S2", readiness: { text } });
  });

  it("marks a last handover that failed or was out of tolerance", () => {
    const parties = { loop: "L1", outgoing: "S3", incoming: "S1" };
    const toneOf = (body) => view(1, { ...parties, ...body }).lastHandover.tone;
    expect(toneOf({ type: "handover", gapMs: 0, switchErrorMs: 500 })).toBe("plain");
    expect(toneOf({ type: "handover", gapMs: 0, switchErrorMs: -501 })).toBe("caution");
    expect(toneOf({ type: "handover-failed", planned: hour(0), reason: "no report" })).toBe("alarm");
  });
});
