import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { ephemerisFormatOf, readEphemerides } from "../../../../server/input/ephemerides/read-ephemerides.ts";
import {
  circling,
  EOP_WRITERS,
  epochAt,
  MILLIMETRE_KM,
  type OemRow,
  oemKvn,
  oemXml,
  readTexts,
  rowsAt,
  spansOf,
  steps,
  worstKm,
} from "../../../support/ephemeris-files.ts";
import { FIELDS, OMM_WRITERS, tle } from "../../../support/orbit-files.ts";
import { SAVINGS } from "../../../support/savings.ts";
import { scratchFile } from "../../../support/scratch.ts";

const changed = (change: (value: number, at: number) => number): OemRow[] =>
  rowsAt(steps(0, 1200, 60)).map(([epoch, ...state]) => [epoch, ...state.map(change)]);

function expectSame(text: string | Buffer, plain: string) {
  const { segments, warnings } = readTexts(text);
  expect({ segments, warnings }).toEqual({ segments: readTexts(plain).segments, warnings: [] });
}

describe.each([
  ["OEM KVN", oemKvn],
  ["OEM XML", oemXml],
])("an %s", (format, oem) => {
  it("gives its satellite, and the orbit between the rows", () => {
    const { formats, satellites, segments, warnings } = readTexts(oem({}));
    expect({ formats, warnings }).toEqual({ formats: [format], warnings: [] });
    expect(satellites).toMatchObject([{ name: "BOREAL 1", objectId: "2025-104B", line: 3, rows: 21 }]);
    expect(spansOf(segments)).toEqual([[0, 1200]]);
    expect(worstKm(segments, steps(0, 1200, 7))).toBeLessThan(MILLIMETRE_KM);
  });

  it.each(Object.entries({ ...SAVINGS, gzip: gzipSync }))("is the same with %s", (_, save) => {
    expectSame(save(oem({})), oem({}));
  });

  it.each([
    ["lower-case values", { CENTER_NAME: "Earth", REF_FRAME: "itrf-97", TIME_SYSTEM: "utc" }],
    ["no START_TIME or STOP_TIME", { START_TIME: undefined, STOP_TIME: undefined }],
    ["accelerations", { rows: rowsAt(steps(0, 1200, 60)).map((row) => [...row, 0.1, 0.2, 0.3] as OemRow) }],
    ["a row twice", { rows: rowsAt([0, 60, ...steps(60, 1200, 60)]) }],
  ])("is the same with %s", (_, part) => expectSame(oem(part), oem({})));

  it("reads days of the year, a Z, and the exponents of Fortran", () => {
    const text = oem({})
      .replaceAll("2026-03-01T", "2026-060T")
      .replace(/:00\.000/g, ":00Z");
    expectSame(text.replace("6778.000000000", "+6.778D+003"), oem({}));
  });

  it.each([
    [{ INTERPOLATION: "Lagrange", INTERPOLATION_DEGREE: 5 }, "lagrange", 6],
    [{ INTERPOLATION: "LAGRANGE" }, "lagrange", 8],
    [{ INTERPOLATION: "HERMITE", INTERPOLATION_DEGREE: 7 }, "hermite", 4],
    [{ INTERPOLATION: "HERMITE", INTERPOLATION_DEGREE: 4 }, "hermite", 3],
    [{ INTERPOLATION: "hermite", INTERPOLATION_DEGREE: 1 }, "hermite", 2],
    [{ INTERPOLATION: "LINEAR", INTERPOLATION_DEGREE: 7 }, "lagrange", 2],
    [{ INTERPOLATION: "LAGRANGE", rows: rowsAt([0, 60, 120]) }, "lagrange", 3],
    [{}, "lagrange", 8],
    [{ rows: rowsAt(steps(0, 12_000, 600)) }, "hermite", 4],
    [{ rows: rowsAt([0, 60]) }, "hermite", 2],
    [{ rows: changed((value, at) => (at < 3 ? value : 0)) }, "lagrange", 8],
  ])("is interpolated as it says, or else as suits its rows: case %#", (part, method, points) => {
    expect(readTexts(oem(part)).segments).toMatchObject([{ method, points }]);
  });

  it("is flown only in its usable span, with the support of the rows outside", () => {
    const { segments } = readTexts(oem({ USEABLE_START_TIME: epochAt(570), USABLE_STOP_TIME: epochAt(630) }));
    expect(spansOf(segments)).toEqual([[570, 630]]);
    expect(worstKm(segments, steps(570, 630, 5))).toBeLessThan(0.01 * MILLIMETRE_KM);
  });

  it.each([
    [{ CENTER_NAME: "MOON" }, ':6: "BOREAL 1": the orbit is centred on "MOON"'],
    [{ REF_FRAME: "TOD" }, ':7: "BOREAL 1": the frame "TOD" is not read'],
    [{ REF_FRAME: "TEME", REF_FRAME_EPOCH: epochAt(0) }, "TEME of a fixed REF_FRAME_EPOCH"],
    [{ REF_FRAME: undefined }, ':3: "BOREAL 1": this segment has no REF_FRAME'],
    [{ TIME_SYSTEM: "TDB" }, ':8: "BOREAL 1": the time system "TDB" is not read'],
    [{ STOP_TIME: "tomorrow" }, ':10: "BOREAL 1": "tomorrow" is no CCSDS time'],
    [{ INTERPOLATION: "SPLINE" }, ':11: "BOREAL 1": the interpolation "SPLINE" is not known'],
    [{ INTERPOLATION_DEGREE: 99 }, 'must be a whole number below 20, not "99"'],
    [{ rows: changed((value) => value * 1000) }, /:12: .* 6778000 km .* Is it in metres/],
    [{ rows: changed((value) => value / 6378) }, /:12: .* under the ground/],
    [{ rows: changed((value, at) => (at < 3 ? value : value * 1000)) }, /:12: .* Is it in m\/s/],
    [{ rows: rowsAt([0, 120, 60, 180]) }, /:14: .*00:01:00.000Z follows .*00:02:00.000Z/],
    [{ rows: rowsAt([0]) }, "no two positions in a row"],
    [{ USEABLE_START_TIME: epochAt(5000) }, "no two positions in a row within its usable span"],
  ])("refuses an unsuitable satellite, and only that one: case %#", (part, cause) => {
    const file = scratchFile("fleet.oem", oem(part, { OBJECT_NAME: "GOOD" }));
    const [bad, good] = readEphemerides([file], { warn: expect.unreachable }).satellites;
    expect(() => bad.segments(expect.unreachable)).toThrow(cause);
    expect(good.segments(expect.unreachable)).toHaveLength(1);
  });

  it.each([
    ["6778.000000000", "6778,0", ':12: X must be a number, not "6778,0". Use a decimal point.'],
    ["6778.000000000", "NaN", ":12: X must be a number"],
    ["6778.000000000", "1e999", ":12: X must be a number"],
    ["03-01T00:01", "02-29T00:01", ':13: "2026-02-29T00:01:00.000" is no date'],
    ["03-01T00:01", "366T00:01", ':13: "2026-366T00:01:00.000" is no date'],
    ["00:01:00.000", "00:01:60.500", "lies in no leap second"],
    ["00:01:00.000", "00:01:00+02:00", "is no CCSDS time"],
    [/[23]\.0/, "4.0", ':1: OEM version "4.0" is not read'],
    ["BOREAL 1", "A\u001b[2J", "control character"],
    [/OBJECT_ID/g, "OBJECT_NAME", ":5: this segment has OBJECT_NAME twice"],
    [/.*OBJECT_.*\n/g, "", "has no OBJECT_NAME"],
  ])("is refused whole with %s as %j", (from, to, cause) => {
    expect(() => readTexts(oem({}).replace(from, to))).toThrow(cause);
  });

  it.each([
    [{ STOP_TIME: epochAt(1260) }, /:32: .*rows end at .*00:20:00.000Z, but STOP_TIME .* cut short/],
    [{ STOP_TIME: epochAt(600) }, /later rows are not flown/],
    [{ rows: changed((value, at) => (at < 3 ? value : 0)) }, /velocities do not fit its positions/],
    [{ INTERPOLATON: "HERMITE" }, /:11: "INTERPOLATON" is no OEM keyword/],
    [{ INTERPOLATION: "LINEAR" }, /Lagrange interpolation through 2 rows may be out by about 4 km/],
    [{ INTERPOLATION: "LINEAR", rows: rowsAt([0, 60]) }, /may be out by about 4 km/],
  ])("warns of what its author may not have meant: case %#", (part, warning) => {
    expect(readTexts(oem(part)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("is never taken in silence when it is cut short, wherever that is", () => {
    const text = oem({ rows: rowsAt([0, 10, 20]) }).trimEnd();
    const isNoticed = (length: number) => {
      try {
        return readTexts(text.slice(0, length)).warnings.length > 0;
      } catch (error) {
        return error.name === "InputError";
      }
    };
    expect(steps(0, text.length - 1, 3).filter((length) => !isNoticed(length))).toEqual([]);
  });
});

describe("KVN", () => {
  const plain = oemKvn({});
  const covariance = `COVARIANCE_START\nEPOCH = ${epochAt(0)}\nCOV_REF_FRAME = RTN\n1e-4\n1e-4 2e-4\nCOVARIANCE_STOP\n`;

  it.each([
    ["version 1", plain.replace("2.0", "1.0")],
    ["comments and blank lines", plain.replaceAll("\n", "\n\n  COMMENT META_START = 1\n")],
    ["tabs", plain.replace(/(?<=\d) (?=[-\d])/g, "\t")],
    ["a covariance block", plain + covariance],
    ["units", plain.replace(/^(2026\S+ \S+) (\S+ \S+ \S+)/gm, "$1 [km] $2[KM/S]")],
  ])("is the same with %s", (_, text) => expectSame(text, plain));

  it("reads several messages in a row", () => {
    const { byName } = readTexts(plain + covariance + oemKvn({ OBJECT_NAME: "B [+] = 2" }));
    expect([...byName.keys()]).toEqual(["BOREAL 1", "B [+] = 2"]);
  });

  it.each([
    [plain.replace("META_STOP\n", ""), ":11: META_STOP is missing before"],
    [plain.replace("META_START\n", ""), ":10: META_START is missing before META_STOP"],
    [`${plain}OBJECT_NAME = B\n`, ':33: META_START is missing before "OBJECT_NAME = B"'],
    [`${plain}COVARIANCE_START\n1e-4\n`, "the file ends before COVARIANCE_STOP"],
    [plain.replace("6778.000000000", "6778.0 [m]"), ':12: X is in "m", but an OEM must give it in km'],
    [plain.replace(" 6778.000000000", ""), ":12: a row must be a time and 6 or 9 numbers"],
  ])("is refused where it is damaged: case %#", (text, cause) => {
    expect(() => readTexts(text)).toThrow(cause);
  });
});

describe("XML", () => {
  const plain = oemXml({});

  it.each([
    [
      "a declaration and comments",
      `<?xml version="1.0"?>\n${plain.replaceAll("<X>", "<!-- <X>1</X> --><X>")}`,
    ],
    ["a namespace", plain.replace(/<(\/?)/g, "<$1n:")],
    ["units", plain.replaceAll("<X>", '<X units="km">').replaceAll("<X_DOT>", "<X_DOT\nunits='km/s'>\n")],
    ["empty elements", plain.replace("</metadata>", "<COMMENT/><INTERPOLATION /></metadata>")],
    [
      "a covariance",
      plain.replace("</data>", "<covarianceMatrix><EPOCH>1</EPOCH></covarianceMatrix></data>"),
    ],
  ])("is the same with %s", (_, text) => expectSame(text, plain));

  it("reads the OEMs of an NDM, however many other messages come first", () => {
    const others = OMM_WRITERS.XML(...Array(200).fill(FIELDS));
    const second = oemXml({ OBJECT_NAME: "R&amp;D &#233;&#x41;<![CDATA[<1>]]>" });
    const { byName } = readTexts(others.replace("</ndm>", `${plain}${second}</ndm>`));
    expect([...byName.keys()]).toEqual(["BOREAL 1", "R&D éA<1>"]);
  });

  it.each([
    [plain.replace("<X>", '<X units="m">'), ':12: X is in "m"'],
    [plain.replace(/<Y>.*?<\/Y>/, ""), ":12: this <stateVector> has no Y"],
    [plain.replace("</X>", "</Y>"), ":12: </Y> stands where <X> of line 12 is still open"],
    [plain.replace("</oem>", ""), "<oem> of line 1 never ends"],
    [`<!DOCTYPE oem [<!ENTITY a "b">]>${plain}`, ":1: an OEM has no DOCTYPE"],
    [plain.replace("<body>", "<a>".repeat(1e5)), "nested over 32 levels"],
  ])("is refused where it is damaged: case %#", (text, cause) => {
    expect(() => readTexts(text)).toThrow(cause);
  });
});

describe("another kind of file", () => {
  it.each([
    ["", "the file is empty"],
    ["<!DOCTYPE html><html></html>", "web page"],
    [tle(), "element sets"],
    [OMM_WRITERS.XML(FIELDS), "element sets"],
    ["CCSDS_OPM_VERS = 2.0\n", "CCSDS OPM"],
    ['<?xml version="1.0"?><ocm version="3.0"></ocm>', "CCSDS OCM"],
    ["stk.v.12.0\nBEGIN Ephemeris\n", "STK"],
    [`${"     3.04           N: GNSS NAV DATA    M".padEnd(60)}RINEX VERSION / TYPE\n`, "RINEX"],
    [EOP_WRITERS.finals2000A([[61_100, 0.1, 0.2, 0.3]]), "Earth-orientation file"],
    [`${epochAt(0)} ${circling(0).join(" ")}\n`, "no OEM"],
  ])("is refused as what it is: case %#", (text, cause) => {
    expect(ephemerisFormatOf(text)).toBeUndefined();
    expect(() => readTexts(text)).toThrow(new RegExp(`0\\.txt: .*${cause}`));
  });
});
