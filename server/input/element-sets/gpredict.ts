import { keyGroups } from "../files/key-file.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { type TleLine, titleOf, tleEntryOf } from "./tle.ts";

export function isGpredictFile(head: string): boolean {
  return (
    /^[ \t]*\[(Satellite|\d{1,9})\][ \t]*$/im.test(head) && /^[ \t]*(TLE[12]|NICKNAME)[ \t]*=/im.test(head)
  );
}

/** A .sat file has one group, and satellites.dat one for each catalogue number. */
export function* gpredictEntries(
  text: string,
  file: string,
  ignoreChecksums: boolean,
): Generator<CatalogueEntry> {
  for (const { line, keys, fault } of keyGroups(text, file)) {
    const lineOf = (key: string): TleLine | undefined => {
      const found = keys.get(key);
      return found?.value ? { text: found.value, number: found.line } : undefined;
    };
    const title = titleOf((lineOf("NAME") ?? lineOf("NICKNAME"))?.text, line);
    const [first, second] = [lineOf("TLE1"), lineOf("TLE2")];
    const entry = tleEntryOf({ title, first, second }, ignoreChecksums);
    const identity = { name: entry.name, catalogNumber: entry.catalogNumber };
    if (fault) yield { ...identity, line: fault.line, fault: fault.cause };
    else if (first && second) yield entry;
    else
      yield {
        ...identity,
        line,
        fault: `this satellite has no ${first ? "TLE2" : "TLE1"}. Is the file cut short?`,
      };
  }
}
