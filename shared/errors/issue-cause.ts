import { z } from "zod";
import { unknownName } from "./nearest.ts";

type Issue<Kind extends z.core.$ZodIssue> = z.core.$ZodRawIssue<Kind>;

const MAX_SHOWN_LENGTH = 60;
const MAPPING = "a set of keys and values";
const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: MAPPING,
  record: MAPPING,
};

/** A value as a message shows it: cut short and escaped, since it may be huge or hold control characters. */
function shown(value: unknown): string {
  if (value === null) return "empty";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : MAPPING;
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value);
}

function typeHint(expected: string, input: unknown): string {
  if (expected === "string" && (typeof input === "number" || typeof input === "boolean")) {
    return " Put it in quotes.";
  }
  if (expected === "array" && input !== null && typeof input !== "string") return " Put it in [ ].";
  if ((expected !== "number" && expected !== "int") || typeof input !== "string") return "";
  if (input.trim() !== "" && Number.isFinite(Number(input))) return " Remove the quotes.";
  return " Write it like -12.5, with a decimal point and no unit.";
}

function wrongType(expected: readonly string[], input: unknown): string {
  const wanted = [...new Set(expected.map((type) => TYPE_NAMES[type] ?? type))].join(" or ");
  if (input === undefined) return `is missing. It must be ${wanted}.`;
  return `must be ${wanted}, not ${shown(input)}.${expected.length === 1 ? typeHint(expected[0] ?? "", input) : ""}`;
}

function wrongChoice(choices: readonly unknown[], input: unknown): string {
  const wanted = `${choices.length > 1 ? "one of " : ""}${choices.map(shown).join(", ")}`;
  if (input === undefined) return `is missing. It must be ${wanted}.`;
  const names = choices.filter((choice) => typeof choice === "string");
  if (typeof input === "string" && names.length > 1) return unknownName("value", input, names);
  return `must be ${wanted}, not ${shown(input)}.`;
}

function outOfRange(issue: Issue<z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall>): string {
  const [limit, inclusive, exclusive] =
    issue.code === "too_big" ? [issue.maximum, "at most", "below"] : [issue.minimum, "at least", "above"];
  const bound = `${issue.inclusive === false ? exclusive : inclusive} ${limit}`;
  const { input } = issue;
  if (typeof input !== "string" && !Array.isArray(input)) return `must be ${bound}, not ${shown(input)}.`;
  if (input.length === 0) return "must not be empty.";
  return `must have ${bound} ${Array.isArray(input) ? "items" : "characters"}, not ${input.length}.`;
}

function unknownKey({ keys: [key = ""], inst, input }: Issue<z.core.$ZodIssueUnrecognizedKeys>): string {
  // Inside { }, YAML reads `latDeg: 78,23` as 78 and a key 23.
  if (/^\d+$/.test(key)) return `unknown key "${key}". If it is part of a number, use a decimal point.`;
  const valid = inst instanceof z.ZodObject ? Object.keys(inst.shape) : [];
  const absent = valid.filter((name) => !(input && name in input));
  if (absent.length === 0) return `unknown key ${shown(key)}. Remove it.`;
  // The first of equally near keys is suggested, and one that is still absent is the likelier.
  return unknownName("key", key, [...new Set([...absent, ...valid])]);
}

function noAlternative({ inst, input, errors }: Issue<z.core.$ZodIssueInvalidUnion>): string {
  if (inst instanceof z.ZodDiscriminatedUnion) {
    const { discriminator } = inst.def;
    const choices = [...(inst._zod.propValues[discriminator] ?? [])].filter((value) => value !== undefined);
    return wrongChoice(choices, (input as Record<string, unknown>)[discriminator]);
  }
  const types = errors.flat().flatMap((issue) => (issue.code === "invalid_type" ? issue.expected : []));
  return types.length > 0 ? wrongType(types, input) : "fits more than one of its forms.";
}

/** What is wrong with a value, worded to follow its name. Undefined leaves Zod's own words. */
export function causeOf(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return wrongType([issue.expected], issue.input);
    case "invalid_value":
      return wrongChoice(issue.values, issue.input);
    case "too_big":
    case "too_small":
      return outOfRange(issue);
    case "unrecognized_keys":
      return unknownKey(issue);
    case "invalid_union":
      return noAlternative(issue);
    default:
      return undefined;
  }
}
