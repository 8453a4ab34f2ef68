import {
  type ReadOptions,
  readCatalogue,
  refuseFaults,
} from "../../server/input/element-sets/read-elements.ts";
import type { ElementSet } from "../../shared/orbit/element-set.ts";

/** Every element set of a file, in its order and with any repeats. One bad record is an InputError. */
export function readElements(file: string, options?: ReadOptions): ElementSet[] {
  const { entries } = readCatalogue(file, options);
  refuseFaults(file, entries);
  return entries.flatMap(({ elements }) => elements ?? []);
}
