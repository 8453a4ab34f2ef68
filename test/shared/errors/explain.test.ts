import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { check, parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { clockRequestSchema } from "../../../shared/protocol/clock-request.ts";

describe("parseOrExplain", () => {
  it("gives the value with its defaults", () => {
    expect(parseOrExplain(clockRequestSchema, { action: "skip" }, "request")).toEqual({
      action: "skip",
      leadS: 10,
    });
  });

  it.each([
    [[], "the content must be a set of keys and values, not a list."],
    [{}, 'action is missing. It must be one of "pause", "resume"'],
    [{ action: "puase" }, 'action: unknown value "puase". Did you mean "pause"?'],
    [{ action: "rate" }, "rate is missing. It must be a number."],
    [{ action: "rate", rate: "60" }, 'rate must be a number, not "60". Remove the quotes.'],
    [{ action: "rate", rate: 1e6 }, "rate must be at most 100000, not 1000000."],
    [{ action: "rate", rate: 0 }, "rate must be at least 0.001, not 0."],
    [{ action: "pause", rate: 1 }, 'unknown key "rate". Remove it.'],
  ])("explains %j", (data, message) => {
    expect(() => parseOrExplain(clockRequestSchema, data, "request")).toThrow(`request: ${message}`);
  });

  it("counts a misspelt key as one mistake", () => {
    expect(check(clockRequestSchema, { action: "rate", rat: 1 }).problems).toEqual([
      { path: ["rat"], message: expect.stringContaining('Did you mean "rate"?') },
    ]);
  });

  it("explains the alternative that the value has the type of, or else names the types", () => {
    const schema = z.object({ sites: z.union([z.string(), z.array(z.object({ altM: z.number() }))]) });
    expect(() => parseOrExplain(schema, { sites: [{}] }, "x")).toThrow("x: sites[0].altM is missing.");
    expect(() => parseOrExplain(schema, { sites: 3 }, "x")).toThrow(
      "x: sites must be text or a list, not 3.",
    );
  });

  it("lists ten problems and counts the rest", () => {
    expect(() => parseOrExplain(z.array(z.number()), Array(25).fill(null), "x")).toThrow(
      /\[9\].*\n…and 15 more\.$/,
    );
  });

  it("answers any bad JSON with a short InputError", () => {
    const anyValue = fc.oneof(fc.jsonValue(), fc.constant("x".repeat(10_000)));
    const anyRequest = fc.record({
      action: fc.oneof(anyValue, fc.constant("rate")),
      rate: anyValue,
      extra: anyValue,
    });
    fc.assert(
      fc.property(fc.oneof(anyValue, anyRequest), (data) => {
        const parse = () => parseOrExplain(clockRequestSchema, data, "request");
        expect(parse).toThrow(InputError);
        expect(parse).toThrow(/^request: [\s\S]{10,600}$/);
      }),
    );
  });
});
