import { isCovered, type Rules } from "../../../shared/protocol/rules.ts";
import type { Engine } from "../../simulation/simulation.ts";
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
export class Claims {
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

  /** Marks an engine's claimed devices, and follows it. Returns the payloads that it must mute as it starts. */
  follow({ hub, operator }: Engine): string[] {
    const review = (): void => {
      const present = hub.links
        .filter(({ claimed }) => claimed)
        .map(({ kind, id }) => ({ kind, id, keptOff: kind === "payload" && keepsOff(operator.rules, id) }));
      const claims = [...this.#claims.filter(({ kind, id }) => !hub.find(kind, id)), ...present];
      this.#unsaved ||= JSON.stringify(claims) !== JSON.stringify(this.#claims);
      this.#claims = claims;
      this.save();
    };
    const toMute: string[] = [];
    for (const { kind, id, keptOff } of this.#claims) {
      const link = hub.find(kind, id);
      if (link) link.claimed = true;
      if (link && keptOff && !keepsOff(operator.rules, id)) toMute.push(id);
    }
    hub.claims$.subscribe(review);
    operator.rules$.subscribe(review);
    return toMute;
  }

  save(): void {
    try {
      if (this.#unsaved) this.#journal.claims = this.#claims;
      this.#unsaved = false;
    } catch {
      // The journal's own alarm says that it cannot be written, and this is tried again.
    }
  }
}
