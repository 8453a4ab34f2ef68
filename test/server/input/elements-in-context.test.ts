import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseCatalogue } from "../../../server/input/element-sets/read-elements.ts";
import { kindOf } from "../../../server/input/file-kind.ts";
import { parseDocument } from "../../../server/input/files/document.ts";
import { readElements } from "../../support/element-files.ts";
import { FIELDS, OMM_WRITERS, tle } from "../../support/orbit-files.ts";
import { scratchFile } from "../../support/scratch.ts";

const [A1, A2] = tle("", 1).split("\n");
const [B1, B2] = tle("", 2).split("\n");
const BOTH = tle("AO-1", 1) + tle("BO-2", 2);
const KEY = `1 NNNNNU 00  0  0 EEEEE.EEEEEEEE  .DDDDDDDD  00000-0  00000-0 0  SSSC
2 NNNNN III.IIII RRR.RRRR XXXXXXX PPP.PPPP MMM.MMMM VV.VVVVVVVVOOOOOC`;
const PROSE = [
  "Here are this week's elements:",
  "Latest elements",
  "To all stations",
  "TO ALL RADIO AMATEURS BT",
  "2 satellites were launched on 2026-01-02 at 03:04 UTC.",
  "1 90001 is the one that we heard on Friday",
  "Subject: keps",
  "Hi Ada",
  "KEPS:",
  "QST de LA1X",
  "-----",
  "Die neuen Bahnelemente stehen hier unten im Text",
  "See https://example.org/keps",
  ...KEY.split("\n"),
];
const { JSON: json, CSV: csv } = OMM_WRITERS;

const read = (text) => readElements(scratchFile("f", text));
const idsIn = (text) => read(text).map(({ id }) => id);
const pretty = (data) => JSON.stringify(data, null, 1);

it.each(
  Object.entries({
    "a bulletin": `SB KEPS @ CLUB $ORB26002.N\n2Line Elements\n\nTHE KEY:\n${KEY}\n\nTO ALL MEMBERS\n\n${BOTH}/EX\n`,
    "a mail with a signature": `[keps] new sets\nFrom: ada@example.org\n\nHello all,\n${BOTH}\n73\nAda, LA1X\n-- \nSent from my phone`,
    "a reply": `Thanks!\n\nOn Friday, Ada wrote:\n${BOTH.replace(/^(?=.)/gm, "> > ")}`,
    "a quoted-printable mail": `Content-Transfer-Encoding: quoted-printable\n\n${BOTH.replaceAll("  ", " =C2=A0").replaceAll("-.000", "-.0=\n00")}`,
    "a web page": `<html><body><h1>Keps</h1><pre>${BOTH}</pre></body></html>`,
    "a web page on one line": `<html><p>${BOTH.replaceAll(" ", "&nbsp;").replaceAll("\n", "<br/>")}</p></html>`,
    "prose between them": `${tle("AO-1", 1)}\nThe second was heard a day later.\n\n${tle("BO-2", 2)}NNNN`,
    "SatNOGS DB's JSON": pretty([
      { tle0: "0 AO-1", tle1: A1, tle2: A2, norad_cat_id: 1 },
      { tle0: "BO-2", tle1: B1, tle2: B2 },
    ]),
    "Space-Track's JSON of lines alone": pretty([
      { OBJECT_NAME: "AO-1", TLE_LINE1: A1, TLE_LINE2: A2 },
      { TLE_LINE0: "0 BO-2", TLE_LINE1: B1, TLE_LINE2: B2 },
    ]),
    "a JSON collection": pretty({
      "@type": "Tle[]",
      name: "All",
      member: [
        { name: "AO-1", line1: A1, line2: A2 },
        { name: "BO-2", line1: B1, line2: B2 },
      ],
      view: { next: "2" },
    }),
    "N2YO's JSON, one on each line": [
      ["AO-1", A1, A2],
      ["BO-2", B1, B2],
    ]
      .map(([satname, ...lines]) => JSON.stringify({ info: { satid: 1, satname }, tle: lines.join("\r\n") }))
      .join("\n"),
    "JSON with the set below its name": pretty([
      { name: "AO-1", constellation: "X", tle: { line1: A1, line2: A2 } },
      { name: "BO-2", tle: [B1, B2] },
    ]),
    "JSON keyed by name": pretty({
      satellites: { "AO-1": [A1, A2], "BO-2": { a: B1, b: B2 } },
      contact: { line1: "12 High Street" },
    }),
    "a JSON list of lines": pretty(BOTH.trim().split("\n")),
    "CSV with a column for each line": `norad,Name,TLE line 1,TLE line 2\n1,AO-1,${A1},${A2}\n2,BO-2,"${B1}","${B2}"\n`,
    "Gpredict's satellites.dat": `[1]\nVERSION=1.1\nNAME=AO-1\nNICKNAME=First\nTLE1=${A1}\nTLE2=${A2}\nSTATUS=0\n\n[2]\nNICKNAME=BO-2\nTLE1=${B1}\nTLE2=${B2}\n`,
    "Gpredict's .sat files, joined": `[Satellite]\nNAME=AO-1\nTLE1=${A1}\nTLE2=${A2}\n[Satellite]\nTLE2=${B2}\nTLE1=${B1}\nNAME=BO-2\n`,
  }),
)("sets in %s are those of a plain 3LE, and a damaged one is refused", (_, text) => {
  expect(kindOf(text, "f")).toBe("elements");
  expect(read(text)).toEqual(read(BOTH));
  expect(() => read(text.replace("63.4123", "63.4124"))).toThrow(/f:\d+: "AO-1": the checksum is/);
  expect(() => read(text.replace("63.4123", "63.413"))).toThrow(/f:\d+: "AO-1": /);
});

describe("prose", () => {
  it.each(PROSE)("%j is no name", (line) => {
    expect(idsIn(`${line}\n${tle("", 1)}${line}\n${tle("", 2)}${line}`)).toEqual(["1", "2"]);
  });

  it.each([
    "Alpha one",
    "my test sat",
    "Es'hail 2",
    "Spirit of the North",
    "1 KUNS",
    "SL-16 R/B",
    "OBJECT A",
    "TO-1",
    "HELLO TEST 1",
    "OBJECT B?",
    "TBA - TO BE ASSIGNED",
  ])("%j is a name", (name) => {
    expect(idsIn(tle(name, 1) + tle(name, 2))).toEqual([name, name]);
  });

  it("is a name after 0, however it reads", () => {
    expect(idsIn(tle("0 Here is the latest!"))).toEqual(["Here is the latest!"]);
  });

  it("that ends a paragraph above a set is no name", () => {
    expect(
      idsIn(
        `We measured these with our\nstation in Oslo\n${tle("", 1)}\nRegards,\nAda Lovelace\n\n${tle("", 2)}`,
      ),
    ).toEqual(["1", "2"]);
  });

  it("is not assumed of a last name in a file that has no other", () => {
    expect(() => read(`${tle("Alpha one")}Beta two\n`)).toThrow(':4: "Beta two": no TLE follows this name');
    expect(["/EX", "Thanks", "NNNN"].map((end) => idsIn(BOTH + end).length)).toEqual([2, 2, 2]);
  });

  it("gets one warning, however much there is", () => {
    const { entries } = parseCatalogue(`-----\n${tle()}`.repeat(5001), "f");
    expect(entries.filter(({ elements }) => !elements)).toEqual([
      { line: 1, warning: "this line and 5000 more are no part of a TLE, and were skipped." },
    ]);
  });

  it("around named sets never changes them", () => {
    const anyProse = fc
      .array(fc.constantFrom("", ...PROSE), { maxLength: 4 })
      .map((lines) => lines.map((line) => `${line}\n`).join(""));
    const expected = read(BOTH);
    fc.assert(
      fc.property(anyProse, anyProse, anyProse, (before, between, after) => {
        const { entries } = parseCatalogue(before + tle("AO-1", 1) + between + tle("BO-2", 2) + after, "f");
        expect(entries.flatMap(({ elements, fault }) => elements ?? fault ?? [])).toEqual(expected);
      }),
    );
  });

  it.each([
    [`${BOTH}CO-3\n`, ':9: "CO-3": no TLE follows this name'],
    [`${tle("AO-1", 1)}CO-3\n${tle("BO-2", 2)}`, ':6: "CO-3": no TLE follows this name'],
    [`${BOTH}CO-3\n${A1.slice(0, 20)}`, ':10: "CO-3": this line 1 has no line 2'],
    [`${BOTH}CO-3\n${A2}\n/EX`, ':10: "CO-3": this line 2 has no line 1'],
    [`${BOTH}CO-3\n${A1.slice(2)}\n${A2.slice(2)}\n/EX`, ':10: "CO-3": this line has 67 characters'],
    [BOTH.replace(/ (?=-12345-3)/, "\n"), ':4: "AO-1": this line 1 has no line 2'],
  ])("hides no damaged set: %#", (text, message) => {
    expect(() => read(`Hello all,\n\n${text}`)).toThrow(message);
  });
});

it.each([
  ["a page of results", (...records) => pretty({ count: 2, results: records, next: null })],
  ["a list with more after it", (...records) => pretty({ data: records, links: [] })],
])("OMM records are read from %s", (_, write) => {
  const records = [FIELDS, { ...FIELDS, OBJECT_NAME: "OTHER" }];
  expect(read(write(...records))).toEqual(read(json(...records)));
});

it("an OMM that also has its TLE is read by its own fields", () => {
  expect(read(json({ ...FIELDS, TLE_LINE1: A1, TLE_LINE2: A2 }))).toEqual(read(json(FIELDS)));
  expect(read(csv({ ...FIELDS, TLE_LINE1: A1, TLE_LINE2: A2 }))).toEqual(read(json(FIELDS)));
});

it("a JSON record without a TLE, among some that have one, is skipped with a warning", () => {
  const { entries } = parseCatalogue(pretty([{ name: "LOST" }, { name: "AO-1", line1: A1, line2: A2 }]), "f");
  expect(entries).toMatchObject([
    { line: 2, name: "LOST", warning: expect.stringContaining("no TLE") },
    { name: "AO-1" },
  ]);
});

it("a mail is read in the code page that it declares, and one in Base64 is refused as such", () => {
  const mail = (headers, body) => `Content-Type: text/plain; charset=iso-8859-1\n${headers}\n\n${body}`;
  expect(read(Buffer.from(mail("Subject: Grüße", BOTH), "latin1"))).toEqual(read(BOTH));
  const encoded = mail("Content-Transfer-Encoding: base64", btoa(BOTH));
  expect(() => read(encoded)).toThrow("parts in Base64");
  expect(kindOf(encoded, "mail.eml")).toBe("elements");
});

it("sets are found in a program's strings, whose other lines are no names", () => {
  expect(idsIn(`name = "AO-1"\nfirst = "${A1}"\nsecond = "${A2}"\n`)).toEqual(["1"]);
});

describe("an OMM in CSV", () => {
  it("may have a line break in a column that is not read", () => {
    expect(read(csv({ COMMENT: '"one\n\n""two"""', ...FIELDS }, FIELDS))).toEqual(read(csv(FIELDS, FIELDS)));
  });

  it.each([
    ['"Alpha\none"', "the cell under OBJECT_NAME holds a line break. Remove it."],
    ['"Alpha', "a quotation mark opens a cell and never closes it. Add one."],
  ])("with the name %j has that one fault, and keeps the next record", (OBJECT_NAME, fault) => {
    const { entries } = parseCatalogue(
      csv({ ...FIELDS, OBJECT_NAME }, { ...FIELDS, OBJECT_NAME: '"Beta"' }),
      "f",
    );
    expect(entries).toMatchObject([{ line: 2, fault }, { elements: { id: "Beta" } }]);
  });
});

it.each([
  [`// saved on Friday\n${pretty(Array(9).fill(FIELDS))}`, ":1: this is a comment, and JSON has none"],
  [`/* saved\n on Friday */\n${json(FIELDS)}`, ":1: this is a comment"],
  [`# saved\n${pretty([{ tle1: A1, tle2: A2 }])}`, ":1: this is a comment"],
  [json(FIELDS, FIELDS).replace(",\n", ",\n// next\n"), ":3: this is a comment"],
  [pretty([FIELDS]).replace(",\n", ", // its name\n"), "this record holds a comment"],
  [`\`\`\`json\n${json(FIELDS)}\`\`\``, ":1: this is a Markdown fence"],
  [`HTTP/1.1 200 OK\nServer: x\n\n${json(FIELDS)}`, ":1: these are the headers of a download"],
  [pretty([{ tle0: "AO-1", tle1: A1, tle2: A2 }]).slice(0, -4), "Is the file cut short?"],
  [pretty([{ tle0: "AO-1", tle1: A1, tle2: null }]), ':4: "AO-1": this line 1 has no line 2'],
  [pretty({ info: { satname: "AO-1" }, tle: "" }), "Did its download find nothing?"],
  [`[Satellite]\nNAME=AO-1\nTLE1=${A1}\n`, ':1: "AO-1": this satellite has no TLE2'],
])("a file is refused for its true cause: %#", (text, message) => {
  expect(kindOf(text, "f")).toBe("elements");
  expect(() => read(text)).toThrow(message);
});

it("a comment above a long JSON config is named as the cause", () => {
  const text = `// mine\n${pretty({ stations: Array(40).fill({ name: "A", latDeg: 1 }) })}`;
  expect(() => parseDocument(text, "f")).toThrow("f:1: neither JSON nor YAML has // or /* comments");
});
