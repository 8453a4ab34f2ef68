import { describe, expect, it } from "vitest";
import { satelliteMarks } from "../../../../client/dashboard/canvas/names.ts";
import { describeScoreEvidence } from "../../../../client/dashboard/panels/score/score-evidence.ts";
import { stationStatuses } from "../../../../client/dashboard/panels/station-list/station-status.ts";
import { routeEvidence, withEvidence } from "../../../../client/dashboard/wording/evidence.ts";
import { NO_RULES } from "../../../../shared/protocol/rules.ts";
import { adapter, boardOf, occupancy } from "../samples.ts";

const lit = (loop, evidence, satellite = "S1") => ({ ...occupancy(loop, "lit", satellite), evidence });
const locked = (station, evidence) => ({ type: "antenna", station, loop: "L1", state: "locked", evidence });

describe("evidence", () => {
  it("lowers good news, and leaves bad news as it is", () => {
    const toneOf = (tone, evidence) => withEvidence({ text: "", tone }, evidence).tone;
    expect(["measured", "simulated", "none", undefined].map((evidence) => toneOf("good", evidence))).toEqual([
      "good",
      "simulated",
      "unknown",
      "plain",
    ]);
    expect(toneOf("alarm", "simulated")).toBe("alarm");
  });

  it.each([
    ["measured", []],
    ["simulated", [lit("L3", "simulated")]],
    ["commanded", [locked("Quito", "commanded")]],
    ["simulated", [locked("Svalbard", "simulated")]],
    ["none", [lit("L1", "none")]],
  ])("of a route is %s, the weakest of its loops, gateways and ends", (expected, bodies) => {
    const measured = [
      lit("L1", "measured"),
      lit("L3", "measured"),
      locked("Quito", "measured"),
      locked("Svalbard", "measured"),
    ];
    const route = { loops: ["L1", "L3"], via: ["Quito"] };
    expect(routeEvidence(boardOf(...measured, ...bodies), route, ["Svalbard"])).toBe(expected);
  });

  it("gives a satellite that is on its mark", () => {
    const on = (satellite, evidence) => ({ type: "transmitter", satellite, state: "on", evidence });
    const board = boardOf(
      on("S1", "commanded"),
      on("S2", "simulated"),
      on("S3", "measured"),
      lit("L1", "commanded"),
      lit("L2", "simulated", "S2"),
    );
    expect([...satelliteMarks(board).values()]).toEqual(["commanded", "simulated", "stray"]);
  });

  it("is given for a station and its uplink, which is an alarm while it is on against a mute", () => {
    const uplink = { type: "uplink", station: "Quito", state: "on", evidence: "commanded" };
    const station = [adapter("Quito", { kind: "earth-station" }), locked("Quito", "measured"), uplink];
    expect(stationStatuses(boardOf(...station), "Quito")[1]).toEqual({
      text: "uplink on (commanded)",
      tone: "commanded",
    });
    const muted = boardOf(...station, { type: "rules", rules: { ...NO_RULES, muted: ["Quito"] } });
    expect(stationStatuses(muted, "Quito").slice(1)).toEqual([
      { text: "uplink on (commanded)", tone: "alarm" },
      { text: "muted", tone: "caution" },
    ]);
  });

  it("is summed over a score's loops", () => {
    const loops = [{ evidenceS: { simulated: 60, none: 5 } }, { evidenceS: { simulated: 30, measured: 35 } }];
    expect(describeScoreEvidence({ loops })).toBe(
      "Evidence, over all loops: 35 s measured, 1 min 30 s simulated, 5 s unconfirmed",
    );
  });
});
