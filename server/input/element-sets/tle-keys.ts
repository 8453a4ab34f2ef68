/** What a JSON key or a column's title says of a TLE: that it holds its name, one of its lines, or all of it. */
export type TlePart = "name" | "first" | "second" | "whole";

/** The better keys for a name come first. */
const NAME_KEYS = [
  ...["tle0", "tleline0", "line0", "l0", "objectname", "name"],
  ...["satname", "satellitename", "satellite", "title", "nickname"],
];

function plain(key: string): string {
  return key
    .slice(0, 40)
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
}

export function tlePartOf(key: string): TlePart | undefined {
  const word = plain(key);
  if (NAME_KEYS.includes(word)) return "name";
  if (/^(tle|tleline|line)(1|one)$|^firstline$/.test(word)) return "first";
  if (/^(tle|tleline|line)(2|two)$|^secondline$/.test(word)) return "second";
  return /^(tle|3le)(lines|text|data)?$/.test(word) ? "whole" : undefined;
}

/** Of these keys, the index of the one that best names a satellite, or -1. */
export function nameIndexOf(keys: readonly string[]): number {
  const words = keys.map(plain);
  return NAME_KEYS.map((key) => words.indexOf(key)).find((index) => index >= 0) ?? -1;
}
