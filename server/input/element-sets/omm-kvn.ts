import { quoted } from "../../../shared/errors/input-error.ts";
import { filledLines } from "../files/lines.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { OmmRecord } from "./omm.ts";

/** One message, or several in a row. Each begins at its version line or, failing that, at its name. */
export function* kvnEntries(text: string): Generator<CatalogueEntry> {
  let record: OmmRecord | undefined;
  for (const [line, number] of filledLines(text)) {
    if (/^(COMMENT\b|#|```)/.test(line)) continue;
    const equals = line.indexOf("=");
    const keyword = line.slice(0, Math.max(equals, 0)).trim().toUpperCase();
    if (record && (keyword === "CCSDS_OMM_VERS" || (keyword === "OBJECT_NAME" && record.has(keyword)))) {
      yield record.toEntry();
      record = undefined;
    }
    record ??= new OmmRecord(number);
    if (equals > 0) record.set(keyword, line.slice(equals + 1));
    else if (!record.refused) record.refuse(`line ${number} must be KEYWORD = value, not ${quoted(line)}.`);
  }
  if (record) yield record.toEntry();
}
