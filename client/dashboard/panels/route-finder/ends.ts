import type { Site } from "../../../../shared/orbit/earth.ts";
import { stationOrLocator } from "../../../../shared/orbit/maidenhead.ts";
import type { Scene, Station } from "../../../../shared/protocol/scene.ts";

/** A route's end as the URL has it: a station's name, a Maidenhead locator, or `lat,lon`. */
export function endOf({ stations }: Scene, text: string | undefined): Station | Site | undefined {
  const named = stationOrLocator(stations, text ?? "");
  if (named || !/^-?[\d.]+,-?[\d.]+$/.test(text ?? "")) return named;
  const [latDeg = Number.NaN, lonDeg = Number.NaN] = (text ?? "").split(",").map(Number);
  return Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180 ? { latDeg, lonDeg, altM: 0 } : undefined;
}
