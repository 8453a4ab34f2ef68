import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { laterOverEarlier } from "../../../../server/input/ephemerides/overlaps.ts";
import {
  circling,
  epochAt,
  gapKm,
  HIGH_KM,
  LOW_KM,
  MILLIMETRE_KM,
  type OemRow,
  oemKvn,
  oemXml,
  readTexts,
  rowsAt,
  START_MS,
  spansOf,
  stateAt,
  steps,
  worstKm,
} from "../../../support/ephemeris-files.ts";

const minutes = (from: number, to: number, radiusKm = LOW_KM) =>
  rowsAt(steps(from * 60, to * 60, 60), radiusKm);

describe("a satellite's segments", () => {
  it.each([
    ["two segments", oemKvn({ rows: minutes(0, 20) }, { rows: minutes(20, 40, HIGH_KM) })],
    ["two rows at one time", oemKvn({ rows: [...minutes(0, 20), ...minutes(20, 40, HIGH_KM)] })],
  ])("are never interpolated across the end between %s", (_, text) => {
    const { segments, warnings } = readTexts(text);
    expect({ spans: spansOf(segments), warnings }).toEqual({
      spans: [
        [0, 1200],
        [1200, 2400],
      ],
      warnings: [],
    });
    expect(worstKm(segments, steps(0, 1199, 11))).toBeLessThan(MILLIMETRE_KM);
    expect(worstKm(segments, steps(1200, 2400, 11), HIGH_KM)).toBeLessThan(MILLIMETRE_KM);
  });

  it("meet if they are a millisecond apart, and otherwise leave a gap", () => {
    const until = (lastS: number) =>
      readTexts(oemKvn({ rows: rowsAt([...steps(0, 1140, 60), lastS]) }, { rows: minutes(20, 40) }));
    expect(until(1199.999)).toMatchObject({ segments: [{ stopMs: START_MS + 1_200_000 }, {}], warnings: [] });
    expect(until(1199.99).warnings).toEqual([expect.stringContaining("a gap from 2026-03-01T00:19:59.990Z")]);
  });

  it("end at each hole, even round a lone row", () => {
    const rows = [...minutes(0, 20), ...minutes(23, 40), ...minutes(60, 60), ...minutes(80, 100)];
    const { segments, warnings } = readTexts(oemKvn({ rows }));
    expect(spansOf(segments)).toEqual([
      [0, 1200],
      [1380, 2400],
      [4800, 6000],
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/:33: .*00:20:00.000Z to .*00:23:00.000Z, the first of 2/),
    ]);
  });

  it.each([
    ["one missing row", steps(0, 2400, 60).filter((second) => second !== 1200)],
    ["a change of step", [...steps(0, 590, 10), ...steps(600, 2400, 60)]],
    [
      "steps that grow and shrink",
      steps(0, 80, 1).map((at) => Math.round(1200 * (1 - Math.cos((at * Math.PI) / 80)))),
    ],
    ["a last row just after the one before", [...steps(0, 2400, 60), 2400.001]],
    ["a first row just before the next", [-0.001, ...steps(0, 2400, 60)]],
    ["a row just after another", [...steps(0, 1200, 60), 1200.002, ...steps(1260, 2400, 60)]],
  ])("run on through %s, with rows that are rounded to the millimetre", (_, seconds) => {
    const rows = rowsAt(seconds).map(
      ([epoch, ...state]) => [epoch, ...state.map((value) => Number(value.toFixed(6)))] as OemRow,
    );
    const { segments, warnings } = readTexts(oemKvn({ rows, INTERPOLATION: "LAGRANGE" }));
    expect({ spans: spansOf(segments), warnings }).toEqual({
      spans: [[seconds[0], seconds.at(-1)]],
      warnings: [],
    });
    expect(worstKm(segments, steps(0, 2400, 7))).toBeLessThan(200 * MILLIMETRE_KM);
  });

  it("take no step for a hole only because the last one is short", () => {
    expect(spansOf(readTexts(oemKvn({ rows: rowsAt([0, 60, 65]) })).segments)).toEqual([[0, 65]]);
  });

  it("come from the later file where two overlap, and from the earlier before and after", () => {
    const [long, short] = [oemKvn({ rows: minutes(0, 60) }), oemXml({ rows: minutes(20.5, 40.5, HIGH_KM) })];
    const { segments, formats, satellites } = readTexts([long, short]);
    expect({ formats, rows: satellites[0].rows }).toEqual({ formats: ["OEM KVN", "OEM XML"], rows: 82 });
    expect(spansOf(segments)).toEqual([
      [0, 1230],
      [1230, 2430],
      [2430, 3600],
    ]);
    expect(worstKm(segments, [1229, 2431])).toBeLessThan(0.01 * MILLIMETRE_KM);
    expect(worstKm(segments, [1230, 2429], HIGH_KM)).toBeLessThan(MILLIMETRE_KM);
    expect(spansOf(readTexts([short, long]).segments)).toEqual([[0, 3600]]);
  });

  it("show the last span that holds each instant, whatever the overlaps", () => {
    const anySpans = fc.array(fc.record({ fromMs: fc.nat(20), toMs: fc.nat(20) }), { maxLength: 8 });
    fc.assert(
      fc.property(anySpans, (drawn) => {
        const spans = drawn.map((span, rank) => ({ ...span, rank }));
        const shown = laterOverEarlier(spans);
        const ends = shown.flatMap(({ fromMs, toMs }) => [fromMs, toMs]);
        expect(ends).toEqual(ends.toSorted((a, b) => a - b));
        for (const timeMs of steps(0.5, 20, 1)) {
          const holds = ({ fromMs, toMs }) => fromMs < timeMs && timeMs < toMs;
          expect(shown.find(holds)?.rank).toBe(spans.findLast(holds)?.rank);
        }
      }),
    );
  });

  it("get a warning if one name has two ids", () => {
    const { warnings } = readTexts(oemKvn({}, { OBJECT_ID: "2025-104C" }));
    expect(warnings).toEqual([expect.stringMatching(/"2025-104C" here, and "2025-104B" at .*:3\./)]);
  });

  it("are bounded in number, as satellites are", () => {
    const many = (count: number, nameOf) =>
      oemKvn({}).split("META_START")[0] +
      steps(1, count, 1)
        .map((at) => oemKvn({ OBJECT_NAME: nameOf(at), rows: minutes(at, at + 1) }).replace(/^.*\n.*\n/, ""))
        .join("");
    expect(() => readTexts(many(5001, () => "A"))).toThrow("more than 5000 segments");
    expect(() => readTexts(many(10_001, String))).toThrow(
      /:\d+: the ephemerides have more than 10000 satellites/,
    );
  });
});

describe("a leap second", () => {
  const LEAP_MS = Date.UTC(2017, 0, 1);
  /** The epoch of a row this many seconds after the leap second began. */
  const EPOCHS = {
    UTC: (second: number) =>
      second >= 0 && second < 1
        ? `2016-12-31T23:59:${60 + second}`
        : epochAt(second < 0 ? second : second - 1, LEAP_MS),
    TAI: (second: number) => epochAt(second + 36, LEAP_MS),
    GPS: (second: number) => epochAt(second + 17, LEAP_MS),
    TT: (second: number) => epochAt(second + 68.184, LEAP_MS),
  };
  const oemOf = (system: string, seconds: number[], REF_FRAME = "ITRF") =>
    oemKvn({
      REF_FRAME,
      TIME_SYSTEM: system,
      rows: seconds.map((second) => [EPOCHS[system](second), ...circling(second)]),
    });

  it.each(Object.keys(EPOCHS))("splits a segment in %s, and no polynomial sees it", (system) => {
    const { segments, warnings } = readTexts(oemOf(system, steps(-1199.5, 1201, 60)));
    expect({ spans: spansOf(segments, LEAP_MS), warnings }).toEqual({
      spans: [
        [-1199.5, 0],
        [0, 1199.5],
      ],
      warnings: [],
    });
    for (const second of steps(-300, 300, 12.5)) {
      const { positionKm } = stateAt(segments, LEAP_MS + second * 1000);
      expect(gapKm(positionKm, circling(second < 0 ? second : second + 1))).toBeLessThan(
        0.01 * MILLIMETRE_KM,
      );
    }
  });

  it("leaves an inertial orbit as smooth on each side as one that ends there", () => {
    const read = (from: number, to: number) =>
      readTexts(oemOf("TAI", steps(from, to, 60), "EME2000")).segments;
    const whole = read(-1199.5, 1201);
    for (const [side, second] of [
      [read(-1199.5, -59), -90],
      [read(60.5, 1201), 90],
    ] as const) {
      const [{ positionKm }, other] = [whole, side].map((segments) =>
        stateAt(segments, LEAP_MS + second * 1000),
      );
      expect(gapKm(positionKm, Object.values(other.positionKm))).toBeLessThan(2 * MILLIMETRE_KM);
    }
  });

  it("is known back to 1972, and before that only UTC is read", () => {
    const startOf = (day: string, TIME_SYSTEM: string) => {
      const rows = [0, 1].map((second) => [`${day}T00:01:0${second}`, ...circling(second)]);
      return spansOf(
        readTexts(oemKvn({ TIME_SYSTEM, rows: rows as OemRow[] })).segments,
        Date.parse(day),
      )[0][0];
    };
    const days = ["1972-01-01", "1980-01-06", "1999-01-01", "2005-12-31", "2012-07-01"];
    expect(days.map((day) => 60 - startOf(day, "TAI"))).toEqual([10, 19, 32, 32, 35]);
    expect(startOf("1971-12-31", "UTC")).toBe(60);
    expect(() => startOf("1971-12-31", "TAI")).toThrow("before 1972");
  });
});
