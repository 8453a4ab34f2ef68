import { InputError, quoted } from "../../../shared/errors/input-error.ts";

/** Refuses a name that is repeated, or unfit to print. `list` is a plural, such as "stations". */
export function checkNames(
  list: string,
  items: readonly { name: string }[],
  placeOf: (index: number) => string,
): void {
  const seen = new Map<string, number>();
  for (const [index, { name }] of items.entries()) {
    // Names are printed to terminals and logs, where a control character would act.
    if (/\p{Cc}/u.test(name)) {
      throw new InputError(
        `${placeOf(index)}: the name ${quoted(name)} holds a control character. Remove it.`,
      );
    }
    const first = seen.get(name);
    if (first !== undefined) {
      const other = placeOf(first) === placeOf(index) ? "" : ` The other is at ${placeOf(first)}.`;
      throw new InputError(`${placeOf(index)}: two ${list} are named ${quoted(name)}. Rename one.${other}`);
    }
    seen.set(name, index);
  }
}
