import { z } from "zod";
import type { Path } from "../../../shared/errors/explain.ts";
import { type NamedRecord, SatelliteIndex, type Selector } from "../element-sets/select.ts";
import type { Document } from "../files/document.ts";

/** Every adapter and dashboard gets all of their elements in one message, of about 330 bytes for each. */
const MAX_FLEET_SATELLITES = 1000;

export const selectorsSchema = z
  .array(z.union([z.string().trim().min(1).max(100), z.int().min(0)]))
  .min(1)
  .max(MAX_FLEET_SATELLITES);

interface Selectors {
  readonly select?: readonly Selector[] | undefined;
  readonly loops?: "auto" | readonly { readonly satellites: readonly Selector[] }[] | undefined;
}

/** The satellites that a config's key names, and the files that they are in. */
export interface SatelliteList<Satellite> {
  readonly key: string;
  readonly file: string;
  readonly satellites: readonly Satellite[];
}

export interface Selection<Satellite> {
  readonly flown: ReadonlySet<Satellite>;
  /** Those of each loop that the config lists. */
  readonly members: readonly ReadonlySet<Satellite>[];
  /** The config names no satellite, and so flies all. */
  readonly takesAll: boolean;
}

/** The satellites that a config's `select` and `loops` pick. */
export function selectSatellites<Satellite extends readonly NamedRecord[]>(
  document: Document,
  { select, loops }: Selectors,
  { key, file, satellites: all }: SatelliteList<Satellite>,
): Selection<Satellite> {
  const limited = (satellites: Set<Satellite>, path: Path): Set<Satellite> => {
    if (satellites.size <= MAX_FLEET_SATELLITES) return satellites;
    throw document.errorAt(
      ["constellation", ...path],
      `this takes ${satellites.size} satellites from ${file}, and the limit is ${MAX_FLEET_SATELLITES}. ` +
        'Name those that you fly, such as select: [42738, "QZS-*"].',
    );
  };
  const found = (
    index: SatelliteIndex<Satellite>,
    selectors: readonly Selector[],
    path: Path,
  ): Set<Satellite> => {
    const satellites = new Set<Satellite>();
    for (const [at, selector] of selectors.entries()) {
      for (const each of document.at(["constellation", ...path, at], () => index.find(selector)))
        satellites.add(each);
      limited(satellites, [...path, at]);
    }
    return satellites;
  };

  const selected = select && found(new SatelliteIndex(all), select, ["select"]);
  if (!loops || loops === "auto")
    return { flown: selected ?? limited(new Set(all), [key]), members: [], takesAll: !selected };
  const index = selected
    ? new SatelliteIndex([...selected], " among those in select")
    : new SatelliteIndex(all);
  const inLoops = new Set<Satellite>();
  const members = loops.map(({ satellites }, at) => {
    const path = ["loops", at, "satellites"];
    const loop = found(index, satellites, path);
    for (const satellite of loop) inLoops.add(satellite);
    limited(inLoops, path);
    return loop;
  });
  return { flown: selected ?? inLoops, members, takesAll: false };
}
