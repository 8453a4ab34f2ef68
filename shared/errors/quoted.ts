const MAX_SHOWN_LENGTH = 60;

/** A user's text for a message: in quotes, cut short, and with nothing in it that a terminal would act on. */
export function quoted(text: string): string {
  return JSON.stringify(
    text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text,
  ).replace(/[\p{Cc}\p{Cf}]/gu, (mark) => `\\u${(mark.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`);
}
