import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../shared/errors/input-error.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { EARLIEST_MS, isoTime, LATEST_MS } from "../../../shared/time/units.ts";

describe("parseTime", () => {
  it.each([
    "2026-03-01T00:00:00Z",
    "2026-03-01T00:00:00",
    "2026-03-01",
    " 2026-03-01t00:00z ",
    "2026-03-01 00:00:00 UTC",
    "2026-03-01T05:45:00+05:45",
    "2026-02-28 19:00:00 -0500",
    "20260301T000000Z",
    "2026-060T00:00:00",
    "2026-02-28T24:00",
    "2026-02-28T23:59:60Z",
    "20260228T235960Z",
  ])("reads %j as midnight UTC on 1 March, whatever the machine's zone", (text) => {
    expect(parseTime(text)).toBe(Date.UTC(2026, 2, 1));
  });

  it.each([
    ["", "no ISO 8601 time"],
    ["12:30", "no ISO 8601 time"],
    ["01/02/2026", "no ISO 8601 time"],
    ["1767225600", "no ISO 8601 time"],
    ["2026-01-01T00:00+25:00", "no ISO 8601 time"],
    ["2026-01-01T00:00+01:99", "no ISO 8601 time"],
    ["2026-02-29", "no date in the calendar"],
    ["0999-12-31", "out of range"],
    ["9999-01-01", "out of range"],
  ])("refuses %j", (text, cause) => {
    expect(() => parseTime(text)).toThrow(InputError);
    expect(() => parseTime(text)).toThrow(cause);
  });

  it("reads back every instant that the product writes", () => {
    fc.assert(
      fc.property(fc.integer({ min: EARLIEST_MS, max: LATEST_MS - 1 }), (timeMs) => {
        expect(parseTime(isoTime(timeMs))).toBe(timeMs);
      }),
      { numRuns: 1000 },
    );
  });
});
