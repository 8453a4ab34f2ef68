import fc from "fast-check";
import { z } from "zod";
import type { Json } from "./sockets.ts";

const EDGE_NUMBERS = [0, 1, -1, 2, 0.5, 1e-9, 90, 3600, 1e15, -1e15, 2 ** 53 - 1, 1e308, -1e308];
const EDGE_TEXTS = ["", " ", "__proto__", "constructor", "\u0000", "\ud800", "<b>", "é".repeat(90)];

export interface Vocabulary {
  /** Texts that mean something to the server. */
  readonly texts: string[];
  readonly numbers: fc.Arbitrary<number>;
}

function arbitraryOf(schema: Json, words: Vocabulary): fc.Arbitrary<unknown> {
  const of = (part: Json) => arbitraryOf(part, words);
  const choices = schema.anyOf ?? schema.oneOf ?? schema.type?.map?.((type: string) => ({ ...schema, type }));
  if ("const" in schema) return fc.constant(schema.const);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (choices) return fc.oneof(...choices.map(of));
  const { minimum = schema.exclusiveMinimum ?? -Infinity, maximum = Infinity, required = [] } = schema;
  switch (schema.type) {
    case "object": {
      if (!schema.properties)
        return fc.dictionary(fc.constantFrom(...EDGE_TEXTS), of(schema.additionalProperties));
      const fields = Object.entries(schema.properties).map(([key, part]) => [key, of(part)]);
      return fc.record(Object.fromEntries(fields), { requiredKeys: required });
    }
    case "array":
      return fc.array(of(schema.items), { maxLength: 4 });
    case "integer":
    case "number":
      return fc
        .oneof(fc.constantFrom(...EDGE_NUMBERS), fc.nat(5), words.numbers)
        .map((value) =>
          Math.min(maximum, Math.max(minimum, schema.type === "integer" ? Math.round(value) : value)),
        );
    case "string":
      return fc.oneof(
        { arbitrary: fc.constantFrom(...words.texts), weight: 6 },
        fc.constantFrom(...EDGE_TEXTS),
      );
    case "boolean":
      return fc.boolean();
    default:
      return fc.constant(null);
  }
}

/** Mostly values that pass a schema, and so reach the code behind it; some with a field spoilt, and some nonsense. */
export function plausible(schema: z.ZodType, words: Vocabulary): fc.Arbitrary<Json> {
  const valid = arbitraryOf(z.toJSONSchema(schema, { io: "input" }), words) as fc.Arbitrary<object>;
  const spoilt = fc.tuple(valid, fc.nat(), fc.jsonValue()).map(([value, index, junk]) => {
    const keys = [...Object.keys(value), "by", "forS"];
    return { ...value, [keys[index % keys.length] as string]: junk };
  });
  return fc.oneof({ arbitrary: valid, weight: 8 }, spoilt, fc.jsonValue());
}
