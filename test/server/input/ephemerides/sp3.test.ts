import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  circling,
  gapKm,
  MEDIUM_KM,
  MILLIMETRE_KM,
  readTexts,
  START_MS,
  sp3,
  spansOf,
  stateAt,
  steps,
  worstKm,
} from "../../../support/ephemeris-files.ts";
import { SAVINGS } from "../../../support/savings.ts";

const CENTIMETRE_KM = 10 * MILLIMETRE_KM;
const DAY_S = 86_400;

const at = (when: number, change: (record: string) => string) => (record: string, second: number) =>
  second === when ? change(record) : record;
const zeroed = (record: string) => record.slice(0, 4) + "      0.000000".repeat(3);
const manoeuvred = (record: string) => `${record.padEnd(78)}M`;
const day = (number: number, step = 900, options = {}) =>
  sp3({ seconds: steps(number * DAY_S, (number + 1) * DAY_S - step, step), ...options });

describe("an SP3 file", () => {
  it.each([
    ["c", false],
    ["d", false],
    ["d", true],
  ])("of version %s, with velocities: %s, gives each satellite's orbit", (version, velocities) => {
    const text = sp3({ version, velocities, satellites: ["J02", "C38"], seconds: steps(0, 18_000, 300) });
    const { formats, satellites, segments, byName, warnings } = readTexts(text);
    expect({ formats, warnings }).toEqual({ formats: ["SP3"], warnings: [] });
    expect(satellites).toMatchObject([{ name: "J02", line: 7, rows: 61 }, { name: "C38" }]);
    expect("velocitiesKmS" in segments[0]).toBe(velocities);
    expect(worstKm(segments, steps(0, 18_000, 70), MEDIUM_KM)).toBeLessThan(CENTIMETRE_KM);
    const { velocityKmS } = stateAt(byName.get("C38"), START_MS + 5_000_000);
    expect(gapKm(velocityKmS, circling(8600, MEDIUM_KM).slice(3))).toBeLessThan(1e-7);
  });

  it.each(
    Object.entries({
      ...SAVINGS,
      gzip: gzipSync,
      "records of correlation": (text) => text.replace(/^PG01.*\n/gm, "$&EP    55   55   55\n"),
      "16:60 for 17:00": (text) => text.replace("3  1  2  0  0.0", "3  1  1 60  0.0"),
      "the codes and the time system of version a": (text) =>
        text.replace("#d", "#a").replaceAll("PG01", "P  1").replace("GPS", "ccc"),
    }),
  )("is the same with %s", (_, save) => {
    const text = sp3({ timeSystem: "GPS" });
    const { byName, warnings } = readTexts(save(text));
    expect({ byName, warnings }).toEqual({ byName: readTexts(text).byName, warnings: [] });
  });

  it.each(["IGS14", "IGb14", "IGc20", "ITR97", "ITRF", "WGS84", "SLR08", "ECEF"])(
    "in %s is Earth-fixed",
    (frame) => {
      expect(readTexts(sp3({ frame })).segments).toEqual(readTexts(sp3()).segments);
    },
  );

  it.each([
    ["UTC", 0],
    ["GPS", 18],
    ["GAL", 18],
    ["QZS", 18],
    ["IRN", 18],
    ["BDT", 4],
    ["TAI", 37],
  ])("in %s is %i s ahead of UTC", (timeSystem, aheadS) => {
    expect(spansOf(readTexts(sp3({ timeSystem })).segments)).toEqual([[0 - aheadS, 18_000 - aheadS]]);
  });

  it("takes more points for a longer step", () => {
    const pointsAt = (step: number) => readTexts(day(0, step)).segments[0].points;
    expect(pointsAt(900)).toBeGreaterThan(pointsAt(300));
  });

  it.each([
    ["a missing position", zeroed, 9900],
    ["a manoeuvre", manoeuvred, 9000],
  ])("has a gap at %s, and says so", (_, change, resumesS) => {
    const { segments, warnings } = readTexts(sp3({ edit: at(9000, change) }));
    expect(spansOf(segments)).toEqual([
      [0, 8100],
      [resumesS, 18_000],
    ]);
    expect(segments[0].timesMs.at(-1)).toBe(segments[0].stopMs);
    expect(warnings).toEqual([expect.stringMatching(/"G01": .* gap from 2026-03-01T02:15:00.000Z/)]);
  });

  it("leaves out a satellite that has no position at all, and is refused if that leaves none", () => {
    const edit = (record: string) => (record.startsWith("PG01") ? zeroed(record) : record);
    const { satellites, warnings } = readTexts(sp3({ satellites: ["G01", "G02"], edit }));
    expect([satellites, warnings]).toMatchObject([[{ name: "G02" }], [expect.stringContaining('"G01"')]]);
    expect(() => readTexts(sp3({ edit: zeroed }))).toThrow(':7: "G01": it has no position at all');
  });

  it("warns of a row that lies far off the orbit", () => {
    const edit = at(9000, (record) => record.replace(/\d(?=\d\d\.)/, (digit) => `${9 - Number(digit)}`));
    expect(readTexts(sp3({ edit })).warnings).toEqual([expect.stringContaining("not smooth")]);
  });

  it.each([
    [sp3({ timeSystem: "GLO" }), ':4: the time system "GLO" is not read'],
    [sp3({ frame: "TOD" }), ':1: the frame "TOD" is not read'],
    [sp3({ version: "e" }), ':1: SP3 version "e" is not read'],
    [sp3().replace(/%c.*\n/, ""), "lacks its %c line"],
    [sp3({ edit: at(0, (record) => record.replace(" ", "")) }), ":7: x must fill columns 5 to 18"],
    [sp3({ edit: at(0, (record) => `${record}\n${record}`) }), ":8: G01 has two positions at one epoch"],
    [sp3({ edit: at(0, (record) => `${record}\nrubbish`) }), ':8: "rubbish" is no SP3 record'],
    [sp3({ seconds: [0, 900, 600] }), ":10: this epoch is no later"],
    [sp3().replace("*  2026  3  1", "*  2026  2 30"), ':6: "*  2026  2 30  0  0  0.00000000" is no date'],
    [`${sp3()}*  2026  3  2  0  0  0.00000000\n`, "no header above it"],
    [sp3().slice(0, 1000).replace(/.*$/, "") + sp3(), "cut short"],
  ])("is refused where it is damaged or unsuitable: case %#", (text, cause) => {
    expect(() => readTexts(text)).toThrow(cause);
  });

  it("is refused when it is cut short, wherever that is", () => {
    const text = sp3({ seconds: [0, 60, 120], satellites: ["G01", "G02"] });
    for (const length of steps(0, text.lastIndexOf(" 999999") - 1, 3)) {
      expect(() => readTexts(text.slice(0, length)), `${length}`).toThrow(/0\.txt/);
    }
  });

  it.each([
    [sp3().replace("EOF", ""), "ends without EOF"],
    [sp3().replace(/\*.*\n.*\nEOF/, "EOF"), "only 20 epochs, of the 21"],
  ])("gets a warning if only its EOF, or its count of epochs, is amiss: case %#", (text, warning) => {
    expect(readTexts(text).warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe("daily SP3 files", () => {
  it.each([
    ["end at 23:45", [day(0), day(1), day(2)]],
    ["end at 23:55", [day(0, 300), day(1, 300), day(2, 300)]],
    ["are listed in any order", [day(2), day(0), day(1)]],
    ["change their step", [day(0), day(1, 300), day(2)]],
    ["are joined in one file", [day(0) + day(1) + day(2)]],
    [
      "end at 24:00",
      [0, 1, 2].map((number) => sp3({ seconds: steps(number * DAY_S, (number + 1) * DAY_S, 300) })),
    ],
  ])("leave no gap when they %s", (_, texts) => {
    const { segments, warnings } = readTexts(texts);
    expect(warnings).toEqual([]);
    expect(spansOf(segments).flat().slice(0, -1)).toEqual([0, DAY_S, DAY_S, 2 * DAY_S, 2 * DAY_S]);
    expect(worstKm(segments, steps(80_000, 180_000, 110), MEDIUM_KM)).toBeLessThan(CENTIMETRE_KM);
  });

  it.each([
    ["a day is missing", [day(0), day(2)]],
    ["the first day's last position is missing", [day(0, 900, { edit: at(DAY_S - 900, zeroed) }), day(1)]],
    ["the second day begins with a manoeuvre", [day(0), day(1, 900, { edit: at(DAY_S, manoeuvred) })]],
  ])("are not joined when %s", (_, texts) => {
    const { segments, warnings } = readTexts(texts);
    expect(segments[0].stopMs).toBeLessThan(segments[1].startMs);
    expect(warnings).toEqual([expect.stringContaining("a gap")]);
  });
});
