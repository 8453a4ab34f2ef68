import { describe, expect, it } from "vitest";
import { OccupancyRecord } from "../../../../client/dashboard/state/occupancy-record.ts";
import { EPOCH_MS, eventOf, hour, occupancy } from "../samples.ts";

const HOUR_MS = 3_600_000;
const at = (seq, hours, body) => eventOf({ ...body, time: hour(hours) }, seq);
const jump = { type: "clock", change: "jump", rate: 1, paused: true, locked: false, from: hour(2) };

function spans(events, present, nowHours) {
  const record = new OccupancyRecord();
  for (const event of events) record.add(event);
  return record
    .spansOf(present, Date.parse(hour(nowHours)))
    .map(({ state, startMs, endMs }) => [
      state,
      (startMs - EPOCH_MS) / HOUR_MS,
      (endMs - EPOCH_MS) / HOUR_MS,
    ]);
}

describe("the record of occupancy", () => {
  const lit = at(1, 0, occupancy("L1", "lit", "S1"));

  it("shows no gap where one payload went off at the instant that the next came on", () => {
    const events = [lit, at(2, 1, occupancy("L1", "dark")), at(3, 1, occupancy("L1", "lit", "S2"))];
    expect(spans(events, events[2], 3)).toEqual([
      ["lit", 0, 1],
      ["lit", 1, 3],
    ]);
  });

  it.each([10, -10])("claims nothing for the time that a jump to hour %d leapt over", (hours) => {
    expect(spans([lit, at(2, hours, jump)], lit, hours + 1)).toEqual([["lit", hours, hours + 1]]);
  });

  it("goes on across time that nobody observed, and shows it as unknown", () => {
    const restart = { ...jump, change: "start", unobserved: true };
    const events = [
      lit,
      at(2, 1, occupancy("L1", "dark")),
      at(3, 5, restart),
      at(4, 5, occupancy("L1", "lit", "S2")),
    ];
    expect(spans(events, events[3], 6)).toEqual([
      ["lit", 0, 1],
      ["dark", 1, 2],
      ["unknown", 2, 5],
      ["lit", 5, 6],
    ]);
  });

  it("leaves blank what is still on its way after a reconnect", () => {
    const events = [lit, at(2, 1, occupancy("L2", "dark"))];
    expect(spans(events, at(9, 5, occupancy("L1", "lit", "S3")), 6)).toEqual([
      ["lit", 0, 1],
      ["lit", 5, 6],
    ]);
  });

  it("stays small", () => {
    const events = Array.from({ length: 1000 }, (_, index) =>
      at(index + 1, index, occupancy("L1", "lit", `S${index}`)),
    );
    const kept = spans(events, events.at(-1), 1000);
    expect(kept.length).toBeLessThan(100);
    expect(kept.at(-1)).toEqual(["lit", 999, 1000]);
  });
});
