const MAX_STEM_LENGTH = 70;
/** Windows takes these for devices, whatever follows a dot. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** KVN is printable ASCII, and a reader trims each value. */
export function ascii(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/gu, "_")
    .trim();
}

function fileStem(id: string): string {
  return ascii(id)
    .replace(/[^\w.-]+/g, "_")
    .replace(/^[._-]+|[._]+$/g, "")
    .replace(DEVICE_NAME, "$1_$2");
}

/** Each id as `spell` writes it, numbered where two have the same key. An id that needs no change comes first. */
function distinct(
  ids: readonly string[],
  spell: (id: string) => string,
  keyOf: (name: string) => string,
): Map<string, string> {
  const taken = new Set<string>();
  const names = new Map<string, string>();
  for (const id of [...ids.filter((id) => spell(id) === id), ...ids.filter((id) => spell(id) !== id)]) {
    const stem = spell(id).slice(0, MAX_STEM_LENGTH) || "satellite";
    let name = spell(id) === id ? id : stem;
    for (let number = 2; taken.has(keyOf(name)); number++) name = `${stem}-${number}`;
    taken.add(keyOf(name));
    names.set(id, name);
  }
  return names;
}

/** The OBJECT_NAME of each id. A reader would take two of one name for one satellite. */
export function objectNamesOf(ids: readonly string[]): Map<string, string> {
  return distinct(ids, ascii, (name) => name);
}

/** A file name for each id, without an extension, that is safe and unique also where case does not count. */
export function fileStemsOf(ids: readonly string[]): Map<string, string> {
  return distinct(ids, fileStem, (name) => name.toLowerCase());
}
