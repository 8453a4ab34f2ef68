import { distance } from "fastest-levenshtein";

const MAX_LISTED = 8;
const MAX_COMPARED_LENGTH = 100;

/** The valid name that is the fewest edits from `given`, ignoring case. */
export function nearestName(given: string, valid: readonly string[]): string | undefined {
  const wanted = given.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  let best: { name: string; edits: number } | undefined;
  for (const name of valid) {
    const edits = distance(wanted, name.toLowerCase());
    if (!best || edits < best.edits) best = { name, edits };
  }
  return best?.name;
}

/** For example: `unknown station "Sidney". Did you mean "Sydney"?` */
export function unknownName(what: string, given: string, valid: readonly string[]): string {
  const problem = `unknown ${what} ${JSON.stringify(given.slice(0, MAX_COMPARED_LENGTH))}.`;
  const nearest = nearestName(given, valid);
  if (nearest === undefined) return `${problem} There is none to choose from.`;
  const choices = valid.length > 1 && valid.length <= MAX_LISTED ? ` Valid: ${valid.join(", ")}.` : "";
  return `${problem} Did you mean ${JSON.stringify(nearest)}?${choices}`;
}
