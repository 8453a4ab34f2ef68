import { describe, expect, it } from "vitest";
import { describeEvent } from "../../../../client/dashboard/wording/describe-event.ts";
import { stageSchema } from "../../../../shared/protocol/vocabulary.ts";
import { eventOf, hour, occupancy } from "../samples.ts";

const command = { type: "command", id: "a", satellite: "S2", loop: "L1", start: hour(4), end: hour(8) };
const described = (body) => describeEvent(eventOf(body), 0.5);

describe("an event's sentence", () => {
  it.each([
    [
      "L1 was handed over from S1 to S2: 2 s overlap, switch error 3 ms.",
      { type: "handover", loop: "L1", outgoing: "S1", incoming: "S2", gapMs: -2000, switchErrorMs: 3 },
    ],
    ["L1 is lit by S1 (simulated).", { ...occupancy("L1", "lit", "S1"), evidence: "simulated" }],
    [
      "L1 is lit by S1: S3 does not report, and may still be on.",
      { ...occupancy("L1", "lit", "S1"), evidence: "none", unconfirmed: ["S3"] },
    ],
    [
      "Quito's uplink is on (commanded).",
      { type: "uplink", station: "Quito", state: "on", evidence: "commanded" },
    ],
    [
      "The run started at 1×. Nothing was observed in the 2 h since 2025-12-31 22:00:00.",
      {
        type: "clock",
        change: "start",
        rate: 1,
        paused: false,
        locked: true,
        from: hour(-2),
        unobserved: true,
      },
    ],
    ["L2 is dark: no transmitter is on.", occupancy("L2", "dark")],
    [
      "S2's window in L1, 04:00:00 to 08:00:00, failed: No power.",
      { ...command, stage: "failed", reason: "No power." },
    ],
    [
      "relay is routed over L1 → Quito → L3 ⇢ L4.",
      {
        type: "route",
        service: "relay",
        route: {
          spaceHops: 2,
          interLoopLinks: 1,
          loops: ["L1", "L3", "L4"],
          via: ["Quito", null],
          delayMs: 900,
        },
      },
    ],
  ])("reads %j", (text, body) => {
    expect(described(body).text).toBe(text);
  });

  it("is never routine for a command that failed, timed out or switched out of tolerance", () => {
    const notable = (switchErrorMs) =>
      stageSchema.options.filter((stage) => !described({ ...command, stage, switchErrorMs }).routine);
    expect(notable(1)).toEqual(["failed", "timed-out", "refused"]);
    expect(notable(-600)).toEqual(["verified", "completed", "failed", "timed-out", "refused"]);
  });

  it("names a type that only a newer server knows", () => {
    expect(describeEvent({ seq: 1, time: hour(0), type: "eclipse" }, 0.5).text).toContain('"eclipse"');
  });
});
