import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseCatalogue } from "../../../server/input/element-sets/read-elements.ts";
import { readElements } from "../../support/element-files.ts";
import { FIELDS, LINE_1, LINE_2, OMM_WRITERS, summed, tle } from "../../support/orbit-files.ts";
import { SAVINGS } from "../../support/savings.ts";
import { scratchFile } from "../../support/scratch.ts";

const EPOCH_MS = Date.UTC(2026, 0, 2, 3, 4, 5) + 678.976;
const SET = {
  id: "BOREAL-1 (ASK)",
  catalogNumber: 90001,
  objectId: "2025-104B",
  // A TLE's epoch has steps of 0.864 ms.
  epochMs: expect.closeTo(EPOCH_MS, 0),
  meanMotionRevDay: 1.00273456,
  eccentricity: 0.2684321,
  inclinationDeg: 63.4123,
  raanDeg: 12.3456,
  argPerigeeDeg: 269.8765,
  meanAnomalyDeg: 181.0203,
  bstar: -0.00012345,
  meanMotionDot: -0.00000123,
  meanMotionDdot: 5.4321e-7,
};
const { JSON: json, CSV: csv, KVN: kvn, XML: xml } = OMM_WRITERS;
const OTHER = { ...FIELDS, OBJECT_NAME: "OTHER", NORAD_CAT_ID: "7" };

// The name says nothing of the format.
const read = (content, options) => readElements(scratchFile("f.txt", content), options);
const entries = (text) => parseCatalogue(text, "f").entries;

describe.each(
  Object.entries({ "3LE": tle(), JSON: json(FIELDS), CSV: csv(FIELDS), KVN: kvn(FIELDS), XML: xml(FIELDS) }),
)("%s", (_, text) => {
  it("gives every element", () => {
    expect(read(text)).toEqual([SET]);
  });

  it.each(Object.entries(SAVINGS))("gives the same when saved with %s", (_, save) => {
    expect(read(save(text))).toEqual([SET]);
  });

  it("reads two files that were joined end to end", () => {
    expect(read(`\uFEFF${text}\uFEFF${text}`)).toEqual([SET, SET]);
  });
});

describe("a TLE", () => {
  it.each([
    ["a name after 0", tle("0 BOREAL-1 (ASK)")],
    ["a padded name", tle("BOREAL-1 (ASK)          ")],
    ["blank lines, indents and comments", `# mine\n${tle().replaceAll("\n", "\n\n  ")}`],
    ["notes after column 69", `${tle().trimEnd()}   0.0  1440.0`],
  ])("may have %s", (_, text) => {
    expect(read(text)).toEqual([SET]);
  });

  it.each([
    ["00005", 5],
    ["   12", 12],
    ["A0000", 100_000],
    ["J0001", 180_001],
    ["P9999", 239_999],
    ["Z9999", 339_999],
  ])("without a name has the id of its number %j", (written, number) => {
    expect(read(tle("", written))).toMatchObject([{ id: String(number), catalogNumber: number }]);
  });

  it("keeps names and satellites together where only some have a name", () => {
    const ids = read(tle("1 KUNS", 1) + tle("", 2) + tle("2024-001A", 3)).map(({ id }) => id);
    expect(ids).toEqual(["1 KUNS", "2", "2024-001A"]);
  });

  it.each([
    ["57", 1957],
    ["99", 1999],
    ["00", 2000],
    ["56", 2056],
  ])("of year %s is from %i", (year, full) => {
    const [set] = read(
      `${summed(LINE_1.replace("26002.12784351", `${year}001.50000000`))}\n${summed(LINE_2)}`,
    );
    expect(set.epochMs).toBe(Date.UTC(full, 0, 1, 12));
  });

  it("is accepted without a checksum, with a warning", () => {
    expect(entries(`BOREAL-1 (ASK)\n${summed(LINE_1)}\n${LINE_2}`)).toMatchObject([
      { line: 3, elements: SET, warning: expect.stringContaining("no checksum") },
    ]);
  });

  it("is refused at the line with a wrong checksum, unless told to overlook it", () => {
    const text = tle().replace("63.4123", "63.4124");
    expect(() => read(text)).toThrow('f.txt:3: "BOREAL-1 (ASK)": the checksum is');
    expect(read(text, { ignoreChecksums: true })[0].inclinationDeg).toBe(63.4124);
  });

  it("is never misread when it loses a character, which also makes it look as if it had no checksum", () => {
    const text = tle("");
    for (let at = 0; at < text.length; at++) {
      const found = parseCatalogue(text.slice(0, at) + text.slice(at + 1) + tle("NEXT", 7), "f").entries;
      const [first] = found.filter(({ catalogNumber, elements }) => catalogNumber !== 7 && elements);
      if (first) expect(first.elements).toEqual({ ...SET, id: "90001" });
      else expect(found.some(({ fault }) => fault)).toBe(true);
    }
  });

  it.each([
    [
      `${summed(LINE_1.replace(" 0  999", " 4  999"))}\n${summed(LINE_2)}`,
      ':1: "90001": this is an SGP4-XP element set',
    ],
    [
      `${summed(LINE_1)}\n${summed(LINE_2.replace("90001", "90002"))}`,
      ':2: "90001": line 1 is of satellite 90001, but line 2 of "90002"',
    ],
    [
      `${summed(LINE_1)}\n${summed(LINE_2.replace(" 63.4", "263.4"))}`,
      "the inclination must be from 0° to 180°, not 263.4123.",
    ],
    [
      `${summed(LINE_1)}\n${summed(LINE_2.replace("1.00273456", "0.00000000"))}`,
      "the mean motion must be above 0",
    ],
    [tle("A", 1, "367"), "the epoch is on day 367"],
    [tle("A", "I0000"), "columns 3 to 7 must hold the catalogue number"],
    [tle().replace(/ +/g, " "), "characters, and a TLE's has 69"],
    [`${tle()}CUT\n${summed(LINE_1)}`, ':5: "CUT": this line 1 has no line 2.'],
    [`${tle()}CUT\n`, ':4: "CUT": no TLE follows this name.'],
    [tle("\u001b[2J"), '"\\u001b[2J": the name holds a control character'],
  ])("is refused with its cause: %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe.each(Object.entries(OMM_WRITERS))("an OMM in %s", (_, write) => {
  const changed = (changes) => read(write({ ...FIELDS, ...changes }))[0];

  it.each([
    "2026-01-02T03:04:05.678976",
    "2026-01-02T03:04:05.678976Z",
    "2026-01-02T03:04:05.678976+00:00",
    "2026-01-02T04:04:05.678976+01:00",
    "2026-002T03:04:05.678976",
    "2026-01-02 03:04:05.678976000",
  ])("keeps the microseconds of the epoch %s", (EPOCH) => {
    expect(changed({ EPOCH }).epochMs).toBeCloseTo(EPOCH_MS, 3);
  });

  it("reads second 60 as the next second", () => {
    expect(changed({ EPOCH: "2016-12-31T23:59:60.5" }).epochMs).toBe(Date.UTC(2017, 0, 1) + 500);
  });

  it("takes a nine-digit number, and as the id if there is no name", () => {
    expect(changed({ NORAD_CAT_ID: "799500001", OBJECT_NAME: "" })).toMatchObject({
      id: "799500001",
      catalogNumber: 799_500_001,
    });
  });

  it("needs no number if it has a name", () => {
    expect(changed({ NORAD_CAT_ID: undefined })).toEqual({ ...SET, catalogNumber: undefined });
  });

  it.each([
    [{ MEAN_ELEMENT_THEORY: "SGP4-XP" }, "this is an SGP4-XP element set"],
    [{ EPHEMERIS_TYPE: "4" }, "this is an SGP4-XP element set"],
    [{ BTERM: "0.01" }, "this is an SGP4-XP element set"],
    [{ MEAN_ELEMENT_THEORY: "DSST" }, 'MEAN_ELEMENT_THEORY is "DSST"'],
    [{ REF_FRAME: "EME2000" }, 'REF_FRAME must be TEME for SGP4, not "EME2000".'],
    [{ TIME_SYSTEM: "TAI" }, "TIME_SYSTEM must be UTC"],
    [{ CENTER_NAME: "MOON" }, "CENTER_NAME must be EARTH"],
    [{ MEAN_MOTION: "" }, "MEAN_MOTION is missing."],
    [{ ECCENTRICITY: "NaN" }, 'ECCENTRICITY must be a number, not "NaN".'],
    [{ ECCENTRICITY: "1" }, "the eccentricity must be from 0 to below 1"],
    [{ BSTAR: "1e999" }, "BSTAR must be a number"],
    [{ INCLINATION: "1.1 [rad]" }, 'INCLINATION must be in deg, not "rad".'],
    [{ EPOCH: "2026-02-30T00:00:00" }, '"2026-02-30T00:00:00Z" is no date in the calendar.'],
    [{ EPOCH: "02/01/2026 03:04" }, "EPOCH must be like"],
  ])("refuses %j by name", (changes, message) => {
    expect(() => changed(changes)).toThrow(`"BOREAL-1 (ASK)": ${message}`);
  });

  it("keeps a bad record's fault to itself", () => {
    const text = write(OTHER, { ...FIELDS, MEAN_ANOMALY: "x" }, OTHER);
    const [before, bad, after] = entries(text);
    expect([before.elements.id, bad.catalogNumber, bad.elements, after.elements.id]).toEqual([
      "OTHER",
      90001,
      undefined,
      "OTHER",
    ]);
    expect(
      text
        .split("\n")
        .slice(bad.line - 1, bad.line + 1)
        .join(),
    ).toContain("BOREAL");
  });

  it("notices a download that was cut short", () => {
    const text = write(OTHER, FIELDS);
    expect(() => read(text.slice(0, text.lastIndexOf("269.8765") + 5))).toThrow('"BOREAL-1 (ASK)"');
  });
});

describe("an OMM", () => {
  it.each([
    [
      "JSON numbers and nulls",
      json({ ...FIELDS, MEAN_MOTION: 1.00273456, NORAD_CAT_ID: 90001, REF_FRAME: null }),
    ],
    ["a lone JSON record", JSON.stringify(FIELDS, null, 2)],
    ["a JSON list in a wrapper", JSON.stringify({ request_metadata: { Total: 1 }, data: [FIELDS] })],
    [
      "KVN units and comments",
      kvn({ ...FIELDS, INCLINATION: "63.4123 [deg]" }).replace("\n", "\nCOMMENT EPOCH = none\n"),
    ],
    [
      "CSV from a German spreadsheet",
      `Export\n\n${csv(FIELDS).replaceAll(",", ";").replaceAll(".", ",")};;;\n`,
    ],
    ["CSV with every cell quoted", csv(FIELDS).replace(/[^,\n]+/g, '"$&"')],
    ["XML prefixes", xml(FIELDS).replace(/<(\/?)/g, "<$1n:")],
    ["XML references", xml({ ...FIELDS, OBJECT_NAME: "BOREAL&#45;1 &#x28;ASK)" })],
    [
      "XML comments and CDATA",
      `<!-- <omm> -->${xml({ ...FIELDS, OBJECT_NAME: "<![CDATA[BOREAL-1 (ASK)]]><!-- </omm> -->" })}`,
    ],
  ])("may have %s", (_, text) => {
    expect(read(text)).toEqual([SET]);
  });

  it("is read in the code page that its XML declares", () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-1"?>${xml({ ...FIELDS, OBJECT_NAME: "ØRN &amp; CO" })}`;
    expect(read(Buffer.from(text, "latin1"))[0].id).toBe("ØRN & CO");
  });

  it("in plain XML gives what the library gives", () => {
    const value = fc.string({
      unit: fc.constantFrom(..."1. aé>\"'\n", "<b/>", "<b>1</b>", "</b>"),
      maxLength: 4,
    });
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(FIELDS)), value, (key, text) => {
        const plain = xml(OTHER, { ...FIELDS, [key]: text });
        // A comment sends a record to the library.
        expect(entries(plain)).toEqual(entries(plain.replaceAll("</omm>", "<!----></omm>")));
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ["", "the file is empty"],
    ["[]", "the file is empty"],
    ["No GP data found", "this is no TLE or 3LE, and no OMM"],
    ["<!DOCTYPE html><html></html>", "this is a web page"],
    ["CCSDS_OEM_VERS = 2.0", "this is a CCSDS OEM"],
    [`<!DOCTYPE a [<!ENTITY b "c">]>${xml(FIELDS)}`, ":1: an OMM defines no entities"],
    [xml(FIELDS).replace("</EPOCH>", ""), ':2: "BOREAL-1 (ASK)": this record is no valid XML'],
    [xml(FIELDS).replace("</ndm>", ""), "<ndm> never ends"],
    [json(FIELDS).replace("]", ""), "the list never ends"],
    [json(FIELDS).replace("}", `,"a":${'{"a":'.repeat(40)}`), "nested more than 32 levels"],
    [`${kvn(FIELDS)}EPOCH = 2026-01-01T00:00:00`, "EPOCH is given twice"],
    [csv({ ...FIELDS, OBJECT_NAME: "A, B" }), "this row has 15 cells, and the header has 14"],
    [`${json(FIELDS)}${"{}".repeat(6000)}`, "more than 5000 records are bad"],
  ])("is refused with its cause: %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
