import { distance } from "fastest-levenshtein";

const MAX_LISTED_BESIDE_A_GUESS = 8;
const MAX_LISTED = 20;
const MAX_COMPARED_LENGTH = 100;
/** The share of a name's letters that a misspelling may get wrong. */
const MAX_WRONG_SHARE = 0.5;
const STEM_LENGTH = 3;

/** Whether two names have a part in common, like `latitude` and `latDeg`, or `elevation` and `minElevationDeg`. */
function shareAStem(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < STEM_LENGTH) return a !== "" && b.startsWith(a);
  return a.startsWith(b.slice(0, STEM_LENGTH)) || a.includes(b) || b.includes(a);
}

function isOneSwap(a: string, b: string): boolean {
  const at = a.split("").findIndex((letter, index) => letter !== b[index]);
  return at >= 0 && b === `${a.slice(0, at)}${a.charAt(at + 1)}${a.charAt(at)}${a.slice(at + 2)}`;
}

/** The valid name that `given` is most likely a misspelling of, ignoring case. Undefined if it is like none. */
export function nearestName(given: string, valid: readonly string[]): string | undefined {
  const wanted = given.slice(0, MAX_COMPARED_LENGTH).trim().toLowerCase();
  let best: { name: string; cost: number } | undefined;
  for (const name of valid) {
    const spelt = name.toLowerCase();
    const plainEdits = distance(wanted, spelt);
    const edits = plainEdits === 2 && isOneSwap(wanted, spelt) ? 1 : plainEdits;
    const wrongShare = edits / Math.max(wanted.length, spelt.length, 1);
    const related = shareAStem(wanted, spelt);
    const cost = related ? wrongShare / 2 : wrongShare;
    if ((related || wrongShare <= MAX_WRONG_SHARE) && (!best || cost < best.cost)) best = { name, cost };
  }
  return best?.name;
}

/** For example: `unknown station "Sidney". Did you mean "Sydney"?` */
export function unknownName(what: string, given: string, valid: readonly string[]): string {
  const problem = `unknown ${what} ${JSON.stringify(given.slice(0, MAX_COMPARED_LENGTH))}.`;
  if (valid.length === 0) return `${problem} There is none to choose from.`;
  const rest = valid.length > MAX_LISTED ? ` and ${valid.length - MAX_LISTED} more` : "";
  const choices = `Valid: ${valid.slice(0, MAX_LISTED).join(", ")}${rest}.`;
  const nearest = nearestName(given, valid);
  if (nearest === undefined) return `${problem} ${choices}`;
  const guess = `${problem} Did you mean ${JSON.stringify(nearest)}?`;
  return valid.length > 1 && valid.length <= MAX_LISTED_BESIDE_A_GUESS ? `${guess} ${choices}` : guess;
}
