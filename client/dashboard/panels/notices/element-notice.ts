import type { ElementAge } from "../../../../shared/orbit/element-age.ts";
import { DAY_MS } from "../../../../shared/time/units.ts";
import { counted, durationText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";

/** The age of the set that is farthest from its epoch. A design has no elements that age. */
export function elementNotice(ages: readonly ElementAge[]): Status | undefined {
  const [farthest] = ages;
  if (!farthest) return undefined;
  const days = Math.abs(farthest.ageDays);
  const size = days < 2 ? durationText(days * DAY_MS) : counted(Math.floor(days), "day");
  const age = `up to ${size} ${farthest.ageDays < 0 ? "before their epoch" : "old"}`;
  const stale = ages.filter((set) => set.stale).length;
  if (stale === 0) return { text: `Elements: ${age}`, tone: "plain" };
  return { text: `Stale elements: ${stale} of ${counted(ages.length, "set")}, ${age}`, tone: "caution" };
}
