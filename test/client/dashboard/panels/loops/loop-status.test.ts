import { describe, expect, it } from "vitest";
import { loopStatusOf } from "../../../../../client/dashboard/panels/loops/loop-status.ts";
import { boardOf, darkTime, hold, hour, occupancy, scene } from "../../samples.ts";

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
    const tripped = { ...board, rules: { ...board.rules, trips: [{ device: "S1" }] } };
    expect(loopStatusOf("L1", tripped, scene, 0).obstacle).toBe("tripped");
  });

  it("counts down to the planned handover", () => {
    expect(view(1)).toMatchObject({
      progress: 0.25,
      countdown: { text: "Handover in", remainingMs: 3 * 3_600_000 },
    });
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

  it("marks a last handover that left the loop dark for minutes", () => {
    const handover = { type: "handover", loop: "L1", outgoing: "S3", incoming: "S1", switchErrorMs: 0 };
    expect(view(1, { ...handover, gapMs: 185_770 }).lastHandover).toEqual({
      text: "S3 → S1, 3 min 6 s gap",
      tone: "caution",
    });
  });

  it.each([
    ["measured", "good"],
    ["commanded", "commanded"],
    ["simulated", "simulated"],
    ["none", "unknown"],
  ])("shows a lit loop whose evidence is %s as %s", (evidence, tone) => {
    expect(view(1, { ...occupancy("L1", "lit", "S1"), evidence })).toMatchObject({ tone, overall: tone });
  });

  it("takes the evidence of an old journal from the adapter", () => {
    const on = { type: "transmitter", satellite: "S1", state: "on" };
    expect(view(1, { ...payload, id: "S1" }, on, occupancy("L1", "lit", "S1")).tone).toBe("simulated");
  });

  it("says who may still be on", () => {
    const lit = { ...occupancy("L1", "lit", "S1"), evidence: "none", unconfirmed: ["S3"] };
    expect(view(1, lit).notes).toEqual([
      { text: "S3 does not report, and may still be on", tone: "unknown" },
    ]);
  });
});

describe("known dark time on a card", () => {
  const lit = { ...occupancy("L1", "lit", "S1"), evidence: "measured" };
  const gap = { ...plan, next: hold("S2", 4.5, 8), nextDark: darkTime("interlock", 4, 4.5) };

  it("is counted down in place of the handover after it, and warned of once it is near", () => {
    const text = "Dark from 04:00:00 for 30 min: of the interlock";
    expect(view(1, gap, lit)).toMatchObject({
      overall: "good",
      countdown: { text: "Dark in", tone: "plain", remainingMs: 3 * 3_600_000 },
      notes: [{ text, tone: "plain" }],
    });
    expect(view(3.875, gap, lit)).toMatchObject({ overall: "caution", notes: [{ text, tone: "caution" }] });
  });

  it("gives its cause and its end while it lasts, and then goes", () => {
    expect(view(4.25, gap, occupancy("L1", "dark"))).toMatchObject({
      countdown: { text: "Dark ends in", remainingMs: 900_000 },
      notes: [{ text: "Dark until 04:30:00: of the interlock", tone: "alarm" }],
    });
    expect(view(4.5, gap, lit).notes).toEqual([]);
  });

  it("promises no end that is not in sight, and does not call a loop dark that is still lit", () => {
    expect(view(1, { ...plan, nextDark: darkTime("mute", 0, null) }, lit)).toMatchObject({
      overall: "caution",
      countdown: { remainingMs: undefined },
      notes: [{ text: "Planned dark with no end in sight: of the mute" }],
    });
  });

  it("has a countdown of its own if a handover comes first", () => {
    expect(view(1, { ...plan, nextDark: darkTime("mute", 8, 12) }, lit)).toMatchObject({
      countdown: { text: "Handover in" },
      notes: [{ text: "Dark in 07:00:00 for 4 h: of the mute" }],
    });
  });

  it("is found between the holds of an old journal's plan", () => {
    expect(view(3, { ...gap, nextDark: undefined }, lit).countdown).toMatchObject({
      text: "Dark in",
      remainingMs: 3_600_000,
    });
  });
});
