import { describe, expect, it } from "vitest";
import { orientationAt } from "../../../../server/input/ephemerides/earth-orientation.ts";
import {
  earthOrientationSummary,
  isEarthOrientation,
  parseEarthOrientation,
} from "../../../../server/input/ephemerides/read-earth-orientation.ts";
import { distance } from "../../../../shared/orbit/vector.ts";
import { DAY_MS } from "../../../../shared/time/units.ts";
import {
  EOP_WRITERS,
  type EopDay,
  epochAt,
  gapKm,
  MILLIMETRE_KM,
  mjdOf,
  oemKvn,
  readTexts,
  rowsAt,
  START_MS,
  sp3,
  stateAt,
  steps,
} from "../../../support/ephemeris-files.ts";
import { tle } from "../../../support/orbit-files.ts";

const LEAP_MS = Date.UTC(2017, 0, 1);
const DAYS: EopDay[] = [
  [57_752, 0.1, -0.3, -0.406],
  [57_753, 0.12, -0.28, -0.408],
  [57_754, 0.14, -0.26, 0.59],
  [57_755, 0.16, -0.24, 0.588],
];
const parse = (text: string, warn = expect.unreachable) => parseEarthOrientation(text, "eop", warn);
const steady = (fromMs: number, toMs: number, ...values: [number, number, number]) =>
  EOP_WRITERS["C04 series 20"](steps(mjdOf(fromMs), mjdOf(toMs), 1).map((mjd) => [mjd, ...values]));

describe.each(Object.entries(EOP_WRITERS))("an Earth-orientation file as %s", (_, write) => {
  it("is told by its content, and summarised", () => {
    expect(isEarthOrientation(write(DAYS))).toBe(true);
    expect(earthOrientationSummary(parse(write(DAYS)))).toMatch(
      /with 4 days from 2016-12-30 to 2017-01-02\.$/,
    );
  });

  it.each([
    [-DAY_MS / 2, 36_000, -409, 0.13, -0.27],
    [DAY_MS / 2, 37_000, 589, 0.15, -0.25],
    [30 * DAY_MS, 37_000, 588, 0.16, -0.24],
  ])("gives the orientation %i ms from a leap second", (sinceMs, taiMinusUtcMs, ut1MinusUtcMs, x, y) => {
    expect(orientationAt(parse(write(DAYS)), LEAP_MS + sinceMs + taiMinusUtcMs)).toEqual({
      ut1Ms: expect.closeTo(LEAP_MS + sinceMs + ut1MinusUtcMs, 2),
      poleXArcsec: expect.closeTo(x, 6),
      poleYArcsec: expect.closeTo(y, 6),
    });
  });

  it("is refused when it is cut within a value", () => {
    const text = write(DAYS);
    expect(() => parse(text.slice(0, text.lastIndexOf("0.588") + 4))).toThrow(/^eop:\d+: .*cut short/);
  });

  it.each([
    [[DAYS[1], DAYS[0]], "2016-12-30 follows 2016-12-31"],
    [[DAYS[0], [57_800, 0, 0, 0.5]], "by at most 10 at a time"],
    [[DAYS[0], [57_753, 12, 0, 0]], "the pole's x is 12, which is too much. It must be in arcseconds"],
    [[DAYS[0]], "fewer than two days"],
  ])("is refused where its days are wrong: case %#", (days: EopDay[], cause) => {
    expect(() => parse(write(days))).toThrow(cause);
  });
});

describe("an Earth-orientation file", () => {
  it.each([
    ["finals2000A", "17 1 3 57756.00      \n"],
    ["IERS CSV", "57756;2017;01;03;;;;;;;;\n"],
  ])("as %s may end with days that have no values yet", (format, empty) => {
    expect(parse(EOP_WRITERS[format](DAYS) + empty).days).toHaveLength(4);
  });

  it("as finals2000A is read in the years that have one digit", () => {
    const days: EopDay[] = [
      [53_005, 0, 0, 0],
      [53_006, 0, 0, 0],
    ];
    expect(earthOrientationSummary(parse(EOP_WRITERS.finals2000A(days)))).toContain(
      "2004-01-01 to 2004-01-02",
    );
  });

  it("may be a spreadsheet's CSV with decimal commas", () => {
    const text = EOP_WRITERS["IERS CSV"](DAYS);
    expect(parse(`${text.replaceAll(".", ",")};;;\n`)).toEqual(parse(text));
    expect(() => parse(text.replaceAll("\n57", "\n57,"))).toThrow("eop:2: the MJD must have five digits");
  });

  it("warns of a leap second that the product does not know", () => {
    const warnings: string[] = [];
    parse(
      EOP_WRITERS.finals2000A([
        [62_501, 0, 0, -0.5],
        [62_502, 0, 0, 0.5],
      ]),
      (line) => warnings.push(line),
    );
    expect(warnings).toEqual([
      expect.stringMatching(/^eop:2: UT1-UTC on 2030-01-01 does not fit the leap seconds/),
    ]);
  });

  it.each([oemKvn({}), sp3(), tle(), "Name,Lat,Lon\nA,1,2\n"])("is no other file: case %#", (text) => {
    expect(isEarthOrientation(text)).toBe(false);
    expect(() => parse(text)).toThrow("eop: this is no Earth-orientation file");
  });

  it("is an error if it misses an inertial ephemeris, and a warning if it covers only a part", () => {
    const [past, partial] = [-DAY_MS, 0].map((sinceMs) =>
      steady(START_MS - 3 * DAY_MS, START_MS + sinceMs, 0, 0, 0),
    );
    const inertial = oemKvn({ REF_FRAME: "GCRF", rows: rowsAt(steps(-600, 600, 60)) });
    expect(() => readTexts(inertial, past)).toThrow(/eop.txt covers 2026-02-26 to 2026-02-28\. Use/);
    expect(readTexts(inertial, partial).warnings).toEqual([
      expect.stringContaining("its nearest day is used"),
    ]);
    expect(readTexts(oemKvn({}), past).warnings).toEqual([]);
  });
});

describe("a state in each frame", () => {
  // The example of Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3", and of Vallado's book.
  const DAY_START_MS = Date.UTC(2004, 3, 6);
  const SINCE_MS = 28_288_386.009;
  const EOP = steady(DAY_START_MS, DAY_START_MS + DAY_MS, -0.140682, 0.333309, -0.4399619);
  const VELOCITY_TOLERANCE_KM_S = 3e-6;
  const ITRF = [-1033.479383, 7901.2952754, 6380.3565958, -3.22563652, -2.87245145, 5.531924446];
  const TEME = [5094.1801621, 6127.6446595, 6380.3445327, -4.746131487, 0.785818041, 5.531931288];
  const GCRF = [5102.508958, 6123.011401, 6378.136928, -4.74322016, 0.7905365, 5.53375528];

  function earthFixed(REF_FRAME: string, state: number[], eop?: string) {
    const epochs = ["2004-04-06T07:51:28.386009", epochAt(28_290, DAY_START_MS)];
    const { segments } = readTexts(
      oemKvn({ REF_FRAME, rows: epochs.map((epoch) => [epoch, ...state]) }),
      eop,
    );
    expect(segments[0].startMs).toBeCloseTo(DAY_START_MS + SINCE_MS, 3);
    return stateAt(segments, segments[0].startMs);
  }

  it.each([
    ["ITRF", ITRF, 0.001],
    ["TEME", TEME, 20],
    ["GCRF", GCRF, 3000],
    ["ICRF", GCRF, 3000],
  ])("in %s becomes the published Earth-fixed state", (frame, state, toleranceMm) => {
    const { positionKm, velocityKmS } = earthFixed(frame, state, EOP);
    expect(gapKm(positionKm, ITRF)).toBeLessThan(toleranceMm * MILLIMETRE_KM);
    expect(gapKm(velocityKmS, ITRF.slice(3))).toBeLessThan(VELOCITY_TOLERANCE_KM_S);
  });

  it("in an inertial frame is 250 m out without the Earth orientation", () => {
    expect(gapKm(earthFixed("GCRF", GCRF).positionKm, ITRF)).toBeCloseTo(0.25, 1);
  });

  it.each(["EME2000", "J2000"])("in %s differs from the GCRF by the frame bias", (frame) => {
    const [x, y, z] = GCRF;
    const biased = [
      x - 7.0783e-8 * y + 8.0562e-8 * z,
      y + 7.0783e-8 * x + 3.306e-8 * z,
      z - 8.0562e-8 * x - 3.306e-8 * y,
    ];
    const { positionKm } = earthFixed(frame, [...biased, ...GCRF.slice(3)]);
    expect(distance(positionKm, earthFixed("GCRF", GCRF).positionKm)).toBeLessThan(MILLIMETRE_KM);
  });
});
