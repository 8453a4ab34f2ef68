import { InputError } from "../../../shared/errors/input-error.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { FlagGroup } from "./driver.ts";
import { DRIVERS } from "./drivers.ts";

const KIND_NAMES = { payload: "a payload", "earth-station": "an earth station" };

/** Each group once: those for both kinds of device, then a payload's, then an earth station's. */
export const FLAG_GROUPS: readonly FlagGroup[] = [undefined, "payload", "earth-station"].flatMap((kind) =>
  [...new Set(DRIVERS.flatMap(({ flagGroups }) => flagGroups))].filter((group) => group.kind === kind),
);

/** A flag that would do nothing is refused: whoever gave it believes that it is in force. */
export function checkFlags(kind: DeviceKind, values: object, given: readonly string[]): void {
  const chosen = DRIVERS.filter(({ name }) => given.includes(`--${name}`));
  for (const { name, kind: own = kind } of chosen) {
    if (own !== kind) throw new InputError(`--${name} is for ${KIND_NAMES[own]}, not ${KIND_NAMES[kind]}.`);
  }
  for (const group of FLAG_GROUPS) {
    const { flags, requires, kind: own = kind } = group;
    const used = flags.map(({ usage }) => usage.replace(/ .*/, "")).find((flag) => given.includes(flag));
    const listed = chosen.some(({ flagGroups }) => flagGroups.includes(group));
    const applies = listed && own === kind && (!requires || given.includes(requires));
    if (used && !applies) throw new InputError(`${used} needs ${describeNeeds(group)}.`);
  }
  for (const group of FLAG_GROUPS) group.check?.(values, kind);
}

/** Such as "a payload with --rigctld or --scpi". The kind is left out where the drivers imply it. */
function describeNeeds(group: FlagGroup): string {
  const drivers = DRIVERS.filter(({ flagGroups }) => flagGroups.includes(group));
  const choice = new Intl.ListFormat("en-GB", { type: "disjunction" });
  const device = group.kind && drivers.some(({ kind }) => !kind) ? `${KIND_NAMES[group.kind]} with ` : "";
  const also = group.requires ? ` and ${group.requires}` : "";
  return `${device}${choice.format(drivers.map(({ name }) => `--${name}`))}${also}`;
}
