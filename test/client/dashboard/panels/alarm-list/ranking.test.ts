import { describe, expect, it } from "vitest";
import { ranked } from "../../../../../client/dashboard/panels/alarm-list/ranking.ts";
import { remediesOf } from "../../../../../client/dashboard/panels/alarm-list/remedies.ts";
import { summariseAlarms } from "../../../../../client/dashboard/wording/summaries.ts";
import { holderOf } from "../../../../../shared/orbit/constellation.ts";
import { NO_RULES } from "../../../../../shared/protocol/rules.ts";
import { alarm, boardOf, darkTime, EPOCH_MS, hour, occupancy, planOf, run } from "../../samples.ts";

describe("the alarm list", () => {
  it("puts the critical first, and what has gone or is shelved last", () => {
    const alarms = [
      alarm("loop-dark", "L1", { shelvedUntil: hour(1) }),
      alarm("loop-dark", "L2", { active: false }),
      alarm("handover-at-risk", "L3", { severity: "warning" }),
      alarm("loop-dark", "L4", { acknowledged: true, raised: hour(1) }),
    ];
    expect(ranked(alarms).map(({ target }) => target)).toEqual(["L4", "L3", "L2", "L1"]);
  });

  it.each([
    [{}, "1 alarm, 1 new", "alarm"],
    [{ acknowledged: true }, "1 alarm", "alarm"],
    [{ shelvedUntil: hour(1) }, "1 alarm", "alarm"],
    [{ active: false }, "1 alarm, 1 new", "caution"],
  ])("never looks well with an alarm that is %j", (change, text, tone) => {
    expect(summariseAlarms([alarm("loop-dark", "L1", change)])).toEqual({ text, tone });
  });

  it.each([
    ["loop-dark", "L1", ["resend S3", "cover S3"]],
    ["two-transmitters", "L1", ["mute S4"]],
    ["handover-at-risk", "L1", ["resend S2", "hold-handover L1", "cover S2"]],
    ["loop-unknown", "L1", []],
    ["station-off-target", "Quito", ["resend Quito", "take-out Quito"]],
    ["station-off-target", "Svalbard", ["resend Svalbard"]],
  ])("aims the remedies of %s on %s", (kind, target, expected) => {
    const hold = (satellite) => ({ satellite, start: hour(0), end: hour(1) });
    const board = boardOf(
      { type: "plan", loop: "L1", holder: hold("S3"), next: hold("S2") },
      occupancy("L1", "overlap", "S3", "S4"),
    );
    expect(
      remediesOf(alarm(kind, target), board, run, EPOCH_MS).map((request) =>
        Object.values(request).join(" "),
      ),
    ).toEqual(expected);
  });

  const trip = { device: "S1", reason: "", loop: null, passMs: null, untilMs: null };
  const inTurn = holderOf(run.constellation, "L1", Date.parse(hour(4)));

  it.each([
    ["loop-dark", darkTime("mute", 0, 4), { muted: ["S1"] }, ["unmute S1", "cover S1"]],
    ["loop-dark", darkTime("trip", 0, 4), { trips: [trip] }, ["unmute S1", "cover S1"]],
    ["loop-dark", darkTime("inhibit", 0, 4), { inhibited: ["S1"] }, ["release S1", "cover S1"]],
    ["loop-dark", darkTime("interlock", 0, 4), {}, []],
    ["loop-dark", darkTime("interlock", 4, 5), {}, ["resend S1", "cover S1"]],
    ["dark-ahead", darkTime("interlock", 4, 5), { muted: ["S9"] }, []],
    ["dark-ahead", darkTime("mute", 4, 8), { muted: ["S2"] }, ["unmute S2", "cover S2"]],
    [
      "dark-ahead",
      darkTime("gap", 4, 5),
      { covers: [{ satellite: inTurn, fromMs: 0, untilMs: null, automatic: false }] },
      [`release ${inTurn}`],
    ],
    [
      "handover-at-risk",
      darkTime("mute", 4, 8),
      { muted: ["S2"] },
      ["unmute S2", "hold-handover L1", "cover S2"],
    ],
  ])("offers for %s, with %j, only what applies to the cause", (kind, nextDark, rules, expected) => {
    const board = boardOf(planOf("L1", { nextDark }), { type: "rules", rules: { ...NO_RULES, ...rules } });
    const remedies = remediesOf(alarm(kind, "L1"), board, run, Date.parse(hour(1)));
    expect(remedies.map((request) => Object.values(request).join(" "))).toEqual(expected);
  });
});
