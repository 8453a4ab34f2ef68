import { type Orbits, orbitSourceOf } from "../../../../shared/orbit/orbits.ts";
import { counted, instantText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";

/** When the first of the ephemerides ends, or how many have. Other orbits have no end. */
export function ephemerisNotice(orbits: Orbits, nowMs: number): Status | undefined {
  const { tables } = orbitSourceOf(orbits);
  if (!tables) return undefined;
  const endsMs = tables.satellites.map(({ endMs }) => endMs);
  const ended = endsMs.filter((endMs) => endMs < nowMs).length;
  if (ended > 0)
    return { text: `Ephemeris ended: ${ended} of ${counted(endsMs.length, "satellite")}`, tone: "alarm" };
  const firstMs = Math.min(...endsMs);
  return {
    text: `Ephemeris: until ${instantText(firstMs)}`,
    tone: firstMs - nowMs <= tables.warnAheadMs ? "caution" : "plain",
  };
}
