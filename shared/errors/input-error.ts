/** Something that the user gave is wrong. The message names the place, the cause and the way out. */
export class InputError extends Error {
  override readonly name = "InputError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message of a caught InputError. Any other error is a bug, and is thrown again. */
export function refusalOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

const MAX_SHOWN_LENGTH = 60;
const MAX_LISTED = 10;

/** A user's text for a message: in quotes, cut short, and with nothing in it that a terminal would act on. */
export function quoted(text: string): string {
  return JSON.stringify(
    text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text,
  ).replace(/[\p{Cc}\p{Cf}]/gu, (mark) => `\\u${(mark.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`);
}

/** A line for each of the first few items, and a count of the rest. */
export function abridged<Item>(items: readonly Item[], lineOf: (item: Item) => string = String): string[] {
  const lines = items.slice(0, MAX_LISTED).map(lineOf);
  return items.length > MAX_LISTED ? [...lines, `…and ${items.length - MAX_LISTED} more.`] : lines;
}
