import type { Alarm } from "../../../../shared/protocol/alarms.ts";

const BY_NAME = new Intl.Collator("en", { numeric: true });

/** Active alarms first, and of those the critical. Acknowledging keeps the order, so no row moves at a click. */
export function ranked<Item extends Alarm>(alarms: readonly Item[]): Item[] {
  const rank = ({ active, severity, shelvedUntil }: Alarm): number =>
    4 * +(shelvedUntil !== null) + 2 * +!active + +(severity !== "critical");
  return alarms.toSorted(
    (a, b) => rank(a) - rank(b) || a.raised.localeCompare(b.raised) || BY_NAME.compare(a.id, b.id),
  );
}
