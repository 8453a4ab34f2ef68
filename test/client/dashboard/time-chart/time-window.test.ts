import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ticksOf } from "../../../../client/dashboard/time-chart/time-axis.ts";
import {
  MAX_SPAN_MS,
  MIN_SPAN_MS,
  rangeOf,
  windowOf,
  zoomed,
} from "../../../../client/dashboard/time-chart/time-window.ts";
import { EPOCH_MS } from "../samples.ts";

const anySpan = fc
  .double({ min: Math.log(MIN_SPAN_MS), max: Math.log(MAX_SPAN_MS), noNaN: true })
  .map(Math.exp);

describe("a timeline's window", () => {
  it("keeps the instant under the pointer in its place while it zooms", () => {
    fc.assert(
      fc.property(anySpan, fc.nat(100), fc.constantFrom(0.5, 2), (spanMs, percent, factor) => {
        const timeAt = (window) => rangeOf(window, EPOCH_MS).fromMs + (window.spanMs * percent) / 100;
        const fixedMs = timeAt({ spanMs });
        expect(timeAt(zoomed({ spanMs }, factor, EPOCH_MS, fixedMs))).toBeCloseTo(fixedMs, 2);
      }),
    );
  });

  it("has a few ticks, each with a name of its own or a date between, at any zoom", () => {
    fc.assert(
      fc.property(anySpan, fc.nat(1e9), (spanMs, offsetMs) => {
        const ticks = ticksOf(rangeOf({ spanMs }, EPOCH_MS + offsetMs), 8);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        expect(ticks.length).toBeLessThanOrEqual(8);
        expect(ticks[1].text).not.toBe(ticks[0].text);
      }),
    );
  });

  it.each([
    ["500", "2026-01-01T00:00:00.000Z", { spanMs: 500, centreMs: EPOCH_MS }],
    ["1e99", "2026-01-01T00:00:00", { spanMs: MAX_SPAN_MS, centreMs: EPOCH_MS }],
    ["1", "2026-01-01 00:00", { spanMs: MIN_SPAN_MS, centreMs: EPOCH_MS }],
    ["-3", "soon", { spanMs: 99 }],
    ["wide", "1", { spanMs: 99 }],
    [undefined, "+275000-01-01T00:00:00Z", { spanMs: 99 }],
  ])("reads the span %j and the time %j from a URL, in UTC", (span, at, window) => {
    expect(windowOf(span, at, 99)).toEqual(window);
  });
});
