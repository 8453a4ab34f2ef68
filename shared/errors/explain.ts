import type { z } from "zod";
import { abridged, InputError } from "./input-error.ts";
import { causeOf } from "./issue-cause.ts";

/** The keys and list positions that lead to a value. */
export type Path = readonly PropertyKey[];

export interface Problem {
  readonly path: Path;
  /** Plain sentences: the value's name, the cause and the way out. */
  readonly message: string;
}

type Validated<T> = { readonly value: T } | { readonly problems: readonly Problem[] };

/** For example `stations[0].latDeg`. */
function nameOf(path: Path): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key).slice(0, 100)}`));
  return steps.join("").replace(/^\./, "");
}

function sentence(path: Path, cause: string): string {
  if (/^(must|is) /.test(cause)) return `${nameOf(path) || "the content"} ${cause}`;
  return path.length === 0 ? cause : `${nameOf(path)}: ${cause}`;
}

/**
 * Of a union's alternatives, the one that the user most likely meant, if the value has the type of any. A keyword
 * comes last, since it finds just one fault with a value of any type.
 */
function closestAlternative(alternatives: z.core.$ZodIssue[][]): z.core.$ZodIssue[] | undefined {
  const failsWhole = (issues: z.core.$ZodIssue[], how: z.core.$ZodIssue["code"]): boolean =>
    issues.some(({ code, path }) => code === how && path.length === 0);
  return alternatives
    .filter((issues) => !failsWhole(issues, "invalid_type"))
    .sort(
      (a, b) => +failsWhole(a, "invalid_value") - +failsWhole(b, "invalid_value") || a.length - b.length,
    )[0];
}

function problemsOf(issues: readonly z.core.$ZodIssue[], base: Path): Problem[] {
  const misspelt = new Set(
    issues.filter(({ code }) => code === "unrecognized_keys").map(({ path }) => nameOf(path)),
  );
  return issues.flatMap((issue) => {
    const path = [...base, ...issue.path];
    const message = sentence(path, issue.message);
    if (issue.code === "unrecognized_keys") return { path: [...path, ...issue.keys.slice(0, 1)], message };
    // A misspelt key is one mistake, though it also leaves the right key missing.
    if (issue.message.startsWith("is missing") && misspelt.has(nameOf(issue.path.slice(0, -1)))) return [];
    const closest = issue.code === "invalid_union" ? closestAlternative(issue.errors) : undefined;
    return closest ? problemsOf(closest, path) : { path, message };
  });
}

/** Validates `data`, and gives either its parsed value or everything that is wrong with it. */
export function check<Schema extends z.ZodType>(schema: Schema, data: unknown): Validated<z.output<Schema>> {
  const result = schema.safeParse(data, { error: causeOf });
  return result.success ? { value: result.data } : { problems: problemsOf(result.error.issues, []) };
}

/**
 * Parses `data`, or throws an InputError such as `clock request: rate must be at most 100000, not 1e+30.` It has
 * a line for each of the first few problems, which begins with `place`.
 */
export function parseOrExplain<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
  place: string | ((path: Path) => string),
): z.output<Schema> {
  const checked = check(schema, data);
  if ("value" in checked) return checked.value;
  const placeOf = typeof place === "string" ? () => place : place;
  const lines = abridged(checked.problems, ({ path, message }) => `${placeOf(path)}: ${message}`);
  throw new InputError(lines.join("\n"));
}
