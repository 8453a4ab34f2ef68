import { dirname } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readDocument } from "../../../server/input/files/document.ts";
import { parseYaml } from "../../../server/input/files/parse-yaml.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { SAVINGS } from "../../support/savings.ts";
import { scratchFile } from "../../support/scratch.ts";

const DATA = { n: 15, sites: [{ name: "São Tomé" }] };
const TEXTS = { yaml: "n: 15\nsites:\n  - name: São Tomé\n", json: JSON.stringify(DATA, null, "\t") };

const read = (content) => readDocument(scratchFile("a.yaml", content));
const levels = [..."abcdefgh"];
const laughs = levels.map(
  (name, at) => `${name}: &${name} [${Array(9).fill(at ? `*${levels[at - 1]}` : 1)}]`,
);

describe("readDocument", () => {
  describe.each(Object.entries(TEXTS))("of %s", (_, text) => {
    it.each(Object.entries(SAVINGS))("gives the same data when saved with %s", (_, save) => {
      expect(read(save(text)).data).toEqual(DATA);
    });
  });

  it("reads YAML 1.2 even under a 1.1 directive", () => {
    expect(read("%YAML 1.1\n---\nn: 015\nname: NO\nat: 2026-01-01").data).toEqual({
      n: 15,
      name: "NO",
      at: "2026-01-01",
    });
  });

  it("lets a thousand items share and merge an anchor", () => {
    const { data } = read(`base: &base { altM: 5 }\nlist:\n${"  - { <<: *base, a: 1 }\n".repeat(1000)}`);
    expect(data.list).toEqual(Array(1000).fill({ altM: 5, a: 1 }));
  });

  it("places a caller's error at a value, or at the nearest one that was written", () => {
    const document = read("# Sites\r\nsites:\r\n  - name: a\r\n  - name: b\r\n    altM: 3\r\n");
    expect(document.errorAt(["sites", 1, "altM"], "too low.").message).toMatch(/a\.yaml:5: too low\.$/);
    expect(document.errorAt(["sites", 1, "role"], "wrong.").message).toMatch(/a\.yaml:4: wrong\.$/);
  });

  it.each([
    ["nothing but comments", "# a\n", ":1: the file is empty"],
    ["a legacy code page", Buffer.from(TEXTS.yaml, "latin1"), ":3: this line is not in UTF-8"],
    ["binary content", Buffer.from([0x50, 0x4b, 3, 4, 0, 0]), ": this is a zip archive"],
    ["a repeated key", "a: 1\nb: 2\na: 3", ':3: the key "a" is given twice'],
    ["a tab for indentation", "a:\n\tb: 1", ":2: this line is indented with a tab"],
    ["two documents", "a: 1\n---\na: 2", ":2: a second document"],
    ["an open bracket", "a: 1\nb: [1, 2\n", ":2: this is no valid YAML or JSON"],
    ["a stray bracket", "a: 1\n]\nb: 2\n", ":2: this is no valid YAML or JSON"],
    ["a missing comma", '{\n"a": 1\n"b": 2}', ":2: this runs on into the next line"],
    ["a // comment", '{\n// note\n"a": 1}', ":2: neither JSON nor YAML has //"],
    ["a Markdown fence", "```yaml\na: 1\n```", ":1: this is a Markdown fence"],
    ["an alias inside its own anchor", "a: &a [*a]", ":1: *a names no anchor"],
    ["a merge of a number", "a: 1\nb: { <<: 3 }", ":2: a << merges something other"],
    ["aliases that multiply", laughs.join("\n"), ":7: this holds more than 1000000 values"],
    ["too many aliases", `a: &a 1\nb: [${"*a,".repeat(10_001)}]`, ":2: there are more than 10000 aliases"],
    ["deep nesting", "[".repeat(1_000_000), ":1: this is nested more than 32 levels"],
    ["too many items", `a: [${"1,".repeat(300_000)}]`, ":1: the file has more than 200000 items"],
    ["too many bytes", "#".repeat(4 * 1024 * 1024 + 1), ": the file is over the limit of 4 MiB"],
  ])("refuses %s", (_, content, message) => {
    expect(() => read(content)).toThrow(`a.yaml${message}`);
  });

  it("says when the path is missing or a folder", () => {
    const file = scratchFile("a.yaml", "");
    expect(() => readDocument(`${file}x`)).toThrow("a.yamlx: there is no such file");
    expect(() => readDocument(dirname(file))).toThrow("this is a folder");
  });

  it("answers any jumble of YAML's marks with data or a located InputError", () => {
    const unit = fc.constantFrom(
      ..."[]{},:#\"'|>?\t\n",
      "\n  ",
      "- ",
      ": ",
      "a",
      "1",
      "&a ",
      "*a ",
      "<<: ",
      "!x ",
      "---",
      "%",
    );
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 20 }), (text) => {
        try {
          parseYaml(text, "a.yaml");
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/^a\.yaml:[1-9]\d*: /);
        }
      }),
      { numRuns: 2000 },
    );
  });
});
