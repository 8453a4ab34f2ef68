import { merge } from "rxjs";
import { isCovered, type Rules } from "../../../shared/protocol/rules.ts";
import type { DeviceHub } from "../../simulation/devices/device-hub.ts";
import type { Operator } from "../../simulation/operations/operator.ts";
import type { Claim, Journal } from "../journal/journal.ts";

function keepsOff(rules: Rules, satellite: string): boolean {
  return (
    rules.muted.includes(satellite) || rules.inhibited.includes(satellite) || isCovered(rules, satellite)
  );
}

/**
 * The devices that outside adapters have had. Hardware outlives any run, so this belongs to the journal's folder:
 * no restart, scenario or other config simulates such a device, or switches on one that an operator keeps off.
 */
export class ClaimStore {
  readonly #journal: Journal;
  #claims: Claim[];
  #unsaved: boolean;

  /** `givenBack` names the devices that are to be simulated again. */
  constructor(journal: Journal, givenBack: readonly string[]) {
    this.#journal = journal;
    this.#claims = journal.claims.filter(({ id }) => !givenBack.includes(id));
    this.#unsaved = givenBack.length > 0;
    this.save();
  }

  get claims(): readonly Claim[] {
    return this.#claims;
  }

  /** Keeps the claims up to date with a run. Returns the payloads that the run must mute as it starts. */
  follow(hub: DeviceHub, operator: Operator): string[] {
    const review = (): void => {
      const present = hub.links
        .filter(({ claimed }) => claimed)
        .map(({ kind, id }) => ({ kind, id, keptOff: kind === "payload" && keepsOff(operator.rules, id) }));
      const claims = [...this.#claims.filter(({ kind, id }) => !hub.find(kind, id)), ...present];
      this.#unsaved ||= JSON.stringify(claims) !== JSON.stringify(this.#claims);
      this.#claims = claims;
      this.save();
    };
    merge(hub.claims$, operator.rules$).subscribe(review);
    return this.#claims
      .filter(({ kind, id, keptOff }) => keptOff && hub.find(kind, id) && !keepsOff(operator.rules, id))
      .map(({ id }) => id);
  }

  save(): void {
    const { checkpoints } = this.#journal;
    if (checkpoints.busy) return void checkpoints.idle().then(() => this.save());
    try {
      if (this.#unsaved) this.#journal.claims = this.#claims;
      this.#unsaved = false;
    } catch {
      // The journal's own alarm says that it cannot be written, and this is tried again.
    }
  }
}
