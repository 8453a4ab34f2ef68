import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { filledLines } from "./lines.ts";

export interface KeyLine {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

/** A `[name]` line, and the `KEY=value` lines below it. */
export interface KeyGroup {
  readonly line: number;
  /** By their keys in upper case. */
  readonly keys: ReadonlyMap<string, KeyLine>;
  /** The first line of it that cannot be read. */
  readonly fault?: { readonly line: number; readonly cause: string };
}

const MAX_KEYS = 1000;
const ESCAPES: Readonly<Record<string, string>> = { s: " ", n: " ", t: " ", r: "", "\\": "\\" };

/** The groups of a GLib key file, in which Gpredict keeps its satellites and ground stations. */
export function* keyGroups(text: string, file: string): Generator<KeyGroup> {
  let group: { line: number; keys: Map<string, KeyLine>; fault?: KeyGroup["fault"] } | undefined;
  for (const [content, line] of filledLines(text)) {
    if (/^[#;]/.test(content)) continue;
    const isHeading = content.startsWith("[") && content.endsWith("]");
    if (isHeading && group) yield group;
    if (isHeading || !group) group = { line, keys: new Map() };
    if (isHeading) continue;
    const equals = content.indexOf("=");
    const key = content.slice(0, Math.max(equals, 0)).trim();
    const value = content.slice(equals + 1).replace(/\\([sntr\\])/g, (_, mark) => ESCAPES[mark] ?? "");
    if (key === "") group.fault ??= { line, cause: `this line must be KEY=value, not ${quoted(content)}.` };
    else if (group.keys.has(key.toUpperCase()))
      group.fault ??= { line, cause: `${quoted(key)} is given twice. Remove one.` };
    else group.keys.set(key.toUpperCase(), { key, value: value.trim(), line });
    if (group.keys.size > MAX_KEYS)
      throw new InputError(
        `${file}:${line}: this group has more than ${MAX_KEYS} keys. Is it the right file?`,
      );
  }
  if (group) yield group;
}
