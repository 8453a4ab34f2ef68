import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { type CatalogueEntry, catalogNumberOf, idOf, type SatelliteIdentity } from "./catalogue-entry.ts";

/** All of a file's records of one satellite, which may be of several epochs or under several names. */
export type EntryGroup = readonly CatalogueEntry[];

/** What a satellite can be selected by: a record of an element file, or a satellite of an ephemeris. */
export interface NamedRecord extends SatelliteIdentity {
  readonly objectId?: string | undefined;
  readonly elements?: { readonly objectId?: string | undefined };
  readonly fault?: string;
}

/** A catalogue number, a name, an international designator, or a name with `*` for any run of characters. */
export type Selector = string | number;

const MAX_LISTED_NUMBERS = 8;

function plain(name: string): string {
  return name.replace(/\s+/g, " ").trim().toUpperCase();
}

/** Goes through the name once, however many stars there are. */
function fits(name: string, [first = "", ...rest]: readonly string[]): boolean {
  const last = rest.pop() ?? "";
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const part of rest) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}

function addTo<Key, Item>(index: Map<Key, Item[]>, key: Key, item: Item): void {
  const found = index.get(key);
  if (!found) index.set(key, [item]);
  else if (found.at(-1) !== item) found.push(item);
}

/** Groups records by catalogue number or, without one, by name. One that names no satellite is left out. */
export function groupBySatellite(entries: readonly CatalogueEntry[]): EntryGroup[] {
  const groups = new Map<Selector, CatalogueEntry[]>();
  for (const entry of entries) {
    const key = entry.catalogNumber ?? entry.name;
    if (key !== undefined) addTo(groups, key, entry);
  }
  return [...groups.values()];
}

export class SatelliteIndex<Satellite extends readonly NamedRecord[]> {
  readonly #satellites: readonly Satellite[];
  readonly #scope: string;
  readonly #byNumber = new Map<number, Satellite[]>();
  readonly #byName = new Map<string, Satellite[]>();
  readonly #byOtherName = new Map<string, Satellite[]>();

  /** `scope` ends a message, such as " among those in select". */
  constructor(satellites: readonly Satellite[], scope = "") {
    this.#scope = scope;
    this.#satellites = satellites;
    for (const satellite of satellites) {
      for (const { name, catalogNumber, elements, objectId = elements?.objectId } of satellite) {
        if (catalogNumber !== undefined) addTo(this.#byNumber, catalogNumber, satellite);
        if (objectId) addTo(this.#byOtherName, objectId, satellite);
        if (name === undefined) continue;
        const spelt = plain(name.slice(0, 200));
        addTo(this.#byName, spelt, satellite);
        // A catalogue writes "QZS-2 (MICHIBIKI-2)" for what its operator calls QZS-2.
        const bracket = spelt.search(/ [([]/);
        if (bracket > 0) addTo(this.#byOtherName, spelt.slice(0, bracket), satellite);
      }
    }
  }

  /** Throws an InputError if the selector finds none, or is a name that several satellites have. */
  find(selector: Selector): Satellite[] {
    const wanted = plain(String(selector));
    const number = catalogNumberOf(wanted);
    const numbered = number === undefined ? undefined : this.#byNumber.get(number);
    const found =
      (typeof selector === "number" ? numbered : undefined) ??
      this.#byName.get(wanted) ??
      numbered ??
      this.#byOtherName.get(wanted);
    if (found?.length === 1) return found;
    if (found) {
      const numbers = found.slice(0, MAX_LISTED_NUMBERS).map(([entry]) => entry?.catalogNumber ?? "none");
      throw new InputError(
        `${found.length} satellites are named ${quoted(String(selector))}. Give the catalogue number of the one ` +
          `that you mean: ${numbers.join(", ")}${found.length > numbers.length ? ", …" : "."}`,
      );
    }
    if (wanted.includes("*")) return this.#matching(wanted);
    if (typeof selector === "number")
      throw new InputError(`no satellite has the catalogue number ${selector}${this.#scope}.`);
    const ids = this.#satellites.flatMap(([entry]) => (entry && !entry.fault ? (idOf(entry) ?? []) : []));
    throw new InputError(unknownName(this.#scope ? "selected satellite" : "satellite", selector, ids));
  }

  #matching(pattern: string): Satellite[] {
    const parts = pattern.split("*");
    const found = new Set<Satellite>();
    for (const [name, satellites] of this.#byName) {
      if (name.startsWith(parts[0] ?? "") && fits(name, parts))
        for (const each of satellites) found.add(each);
    }
    if (found.size === 0) throw new InputError(`no satellite's name fits ${quoted(pattern)}${this.#scope}.`);
    return [...found];
  }
}
