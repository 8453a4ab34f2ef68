import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HOUR_MS, isoTime } from "../../../shared/time/units.ts";
import { EPOCH_MS, only } from "../../support/headless.ts";
import { FAULTLESS, handoversIn, hour, outage, started } from "../../support/outages.ts";
import { FIRST, SECOND } from "../../support/scenarios.ts";

const planOutage = (run, target, fromHours, untilHours) =>
  run.act({ action: "plan-outage", target, from: hour(fromHours), until: hour(untilHours) }).done;

describe("outages of one satellite that overlap", () => {
  it("are cancelled one at a time, and the satellite stays off for the other", async () => {
    const { run, events } = started("n4", { outages: [outage("S2", 4, 6), outage("S2", 4.25, 5)] });
    await run.advance(4.5 * 3600);
    const cancel = (more) => run.act({ action: "cancel-outage", target: "S2", ...more }).done;
    expect(cancel).toThrow(
      `several outages under way. Give "from" for one: they start at ${hour(4)}, ${hour(4.25)}.`,
    );
    expect(cancel({ from: hour(4.25) })).toContain(`It is still out from ${hour(4)} to ${hour(6)}.`);
    await run.advance(2 * 3600);
    const switches = only(events, "transmitter").filter(({ satellite }) => satellite === "S2");
    expect(switches.slice(-2)).toMatchObject([
      { state: "off", time: hour(4) },
      { state: "on", time: hour(6) },
    ]);
  });

  it("replace each other if they start together, and the answer says so", () => {
    const { run } = started("n4", { outages: [outage("S2", 4, 6)] });
    expect(planOutage(run, "S2", 4, 5)).toContain(`to ${hour(5)}, and no longer to ${hour(6)}.`);
  });
});

describe("the answer to a new outage", () => {
  it("lists dark time that an earlier outage has planned already", () => {
    const { run } = started("molniya");
    const dark = `That leaves dark time: West from ${hour(0.5)} to ${hour(0.75)}.`;
    expect(planOutage(run, "MOLNIYA-A", 0.5, 0.75)).toContain(dark);
    expect(planOutage(run, "MOLNIYA-A", 0.5, 0.75)).toContain(dark);
  });

  it("counts the time that a stand-in needs to come on", async () => {
    const { run } = started("n4");
    await run.advance(3600);
    expect(planOutage(run, "S3", 1, 1.25)).toContain(
      `L1 from ${hour(1)} to ${isoTime(EPOCH_MS + HOUR_MS + 2000)}.`,
    );
    await run.advance(3600);
    expect(run.score.loops[0].darkS).toBe(2);
  });

  it.each([
    ["satellite-failed", "reports a fault"],
    ["adapter-link-down", "is not reporting"],
  ])("does not count on a stand-in with the fault %s", async (fault, words) => {
    const { run } = started("n4");
    run.inject({ fault, target: "S1" });
    await run.advance(600);
    expect(planOutage(run, "S2", 6, 6.5)).toContain(
      `dark time: L1 from ${hour(6)} to ${hour(6.5)}. That is if nothing is mended by then: S1 ${words}.`,
    );
  });

  it("warns that a satellite which does not report may go on transmitting", async () => {
    const { run } = started("n4");
    run.inject({ fault: "adapter-link-down", target: "S3" });
    await run.advance(600);
    expect(planOutage(run, "S3", 1, 2)).toContain(
      "S3 is not reporting, so it may not obey, and go on transmitting.",
    );
  });

  it("does not count on a gateway that is muted", async () => {
    const { run } = started("molniya");
    await run.advance(60);
    run.act({ action: "mute", target: "Fairbanks" });
    expect(planOutage(run, "Svalbard", 1, 2)).toContain("leaves over-the-pole without a route");
  });
});

describe("a handover that an operator has changed", () => {
  it("stays held through a short outage of the incoming satellite, and can then be released", async () => {
    const { run, events } = started("n4");
    await run.advance(2 * 3600);
    run.act({ action: "hold-handover", target: "L1" });
    planOutage(run, "S2", 3.25, 3.5);
    await run.advance(1.75 * 3600);
    expect(handoversIn(events)).toEqual([]);
    run.act({ action: "release-handover", target: "L1" });
    await run.advance(4 * 3600);
    expect(handoversIn(events)).toEqual([
      `${isoTime(EPOCH_MS + 3.75 * HOUR_MS + 3000)} S3 S2`,
      `${SECOND} S2 S1`,
    ]);
    expect(run.score).toMatchObject(FAULTLESS);
  });

  it("stays where it was moved to, whatever outage the satellite that gives up time has meanwhile", async () => {
    const anyTenth = fc.integer({ min: 0, max: 9 });
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(-1800, 1800),
        anyTenth,
        anyTenth,
        fc.constantFrom(60, 3600),
        async (byS, a, b, noticeS) => {
          const { run, events } = started("n4", { stations: [], services: [] });
          const toMs = Date.parse(FIRST) + byS * 1000;
          const tenth = (count) => isoTime(Math.min(Date.parse(FIRST), toMs) + count * 180_000);
          run.act({ action: "move-handover", target: "L1", byS });
          const [from, until] = [tenth(Math.min(a, b)), tenth(Math.max(a, b) + 1)];
          await run.advance((Date.parse(from) - EPOCH_MS) / 1000 - noticeS);
          run.act({ action: "plan-outage", target: byS > 0 ? "S2" : "S3", from, until });
          await run.advance(2.5 * 3600);
          expect(handoversIn(events)).toEqual([`${isoTime(toMs)} S3 S2`]);
          expect(run.score).toMatchObject(FAULTLESS);
        },
      ),
      { numRuns: 25 },
    );
  });
});

it("a neighbour that covers for a satellite and stands in for its outage has one window", async () => {
  const handover = { policy: "make-before-break", overlapS: 10 };
  const { run, events } = started("n4", { handover, outages: [outage("S2", 3.5, 4)] });
  run.act({ action: "cover", target: "S2" });
  await run.advance(8 * 3600);
  expect(handoversIn(events)).toEqual([expect.stringMatching(/ S3 S1$/)]);
  expect(run.score.alarms).toEqual([]);
  expect(run.score.loops[0].darkS).toBe(0);
});
