import type { Site } from "./earth.ts";

/** A field alone, such as JO, is 20° wide, and is more likely a station's name misspelt. */
const LOCATOR = /^[A-R]{2}\d\d(?:[A-X]{2}(?:\d\d(?:[A-X]{2})?)?)?$/i;
/** Into how many parts each pair of characters divides the square before it. */
const DIVISIONS = [18, 10, 24, 10, 24];

/** The middle of a Maidenhead square of 4, 6, 8 or 10 characters, such as JO65ho. Undefined for other text. */
export function siteOfLocator(text: string): Site | undefined {
  if (!LOCATOR.test(text)) return undefined;
  const shareAlong = (axis: 0 | 1): number =>
    DIVISIONS.slice(0, text.length / 2).reduceRight((inner, parts, pair) => {
      const place = Number.parseInt(text.charAt(2 * pair + axis), 36) - (parts === 10 ? 0 : 10);
      return (place + inner) / parts;
    }, 0.5);
  const rounded = (angleDeg: number): number => Number(angleDeg.toFixed(9));
  return { latDeg: rounded(180 * shareAlong(1) - 90), lonDeg: rounded(360 * shareAlong(0) - 180), altM: 0 };
}

/** The station of this name, or else the site of this locator. */
export function stationOrLocator<Station extends { readonly name: string }>(
  stations: readonly Station[],
  text: string,
): Station | Site | undefined {
  return stations.find(({ name }) => name === text) ?? siteOfLocator(text);
}
