import { type Alarm, wantsAttention } from "../../../shared/protocol/alarms.ts";
import { counted } from "../wording/quantities.ts";
import { SEVERITY_TONES, type Status } from "../wording/states.ts";

const BY_NAME = new Intl.Collator("en", { numeric: true });

/** What still holds first, and in that the critical first. Acknowledging does not move a row from under the hand. */
export function ranked<Item extends Alarm>(alarms: readonly Item[]): Item[] {
  const rank = ({ active, severity, shelvedUntil }: Alarm): number =>
    4 * +(shelvedUntil !== null) + 2 * +!active + +(severity !== "critical");
  return alarms.toSorted(
    (a, b) => rank(a) - rank(b) || a.raised.localeCompare(b.raised) || BY_NAME.compare(a.id, b.id),
  );
}

/** An acknowledged or shelved alarm still counts: its cause is still there. */
export function summariseAlarms(alarms: readonly Alarm[]): Status {
  if (alarms.length === 0) return { text: "No alarms", tone: "plain" };
  const unseen = alarms.filter(wantsAttention).length;
  const critical = alarms.some(({ active, severity }) => active && severity === "critical");
  return {
    text: `${counted(alarms.length, "alarm")}${unseen > 0 ? `, ${unseen} new` : ""}`,
    tone: SEVERITY_TONES[critical ? "critical" : "warning"],
  };
}
