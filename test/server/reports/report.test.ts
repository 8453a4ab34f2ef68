import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { csvLine } from "../../../server/reports/formats/csv.ts";
import { html } from "../../../server/reports/formats/html.ts";

it("keeps text as text in a page, and markup as markup", () => {
  const name = `<b onclick='x'>"A" & B\u0000`;
  expect(String(html`<p title="${name}">${[html`<i>${1}</i>`, null, false]}</p>`)).toBe(
    '<p title="&#60;b onclick=&#39;x&#39;&#62;&#34;A&#34; &#38; B\ufffd"><i>1</i></p>',
  );
});

it("keeps a formula from running, and a negative number a number", () => {
  expect(csvLine(["=1+1", " @x", "-a;b", -33.5, null])).toBe(`'=1+1,' @x,"'-a;b",-33.5,\r\n`);
});

it("writes any text so that a CSV reader gets it back", () => {
  const text = fc
    .string({ unit: fc.constantFrom("a", ",", ";", '"', "\n", "\r", " ", "é") })
    .map((rest) => `x${rest}`);
  fc.assert(
    fc.property(fc.array(text, { minLength: 1 }), (cells) => {
      expect(parse(csvLine(cells))).toEqual([cells]);
    }),
  );
});
