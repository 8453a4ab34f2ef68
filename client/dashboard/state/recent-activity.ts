import { signal } from "@preact/signals";
import { type EventOf, startsAfresh } from "../../../shared/protocol/events.ts";
import type { Witnessed } from "../wording/describe-event.ts";

export type HandoverOutcome = Witnessed<EventOf<"handover" | "handover-failed">>;

/** One window's stages, in the order in which it reached them. */
export type CommandTrail = readonly Witnessed<EventOf<"command">>[];

const KEPT = 200;
/** A window that is sent again and again keeps only its latest stages. */
const STAGES_KEPT = 12;

/** The latest commands, actions and handovers, oldest first. The event log has all that went before. */
export class RecentActivity {
  readonly commands = signal<readonly CommandTrail[]>([]);
  readonly actions = signal<readonly EventOf<"action">[]>([]);
  readonly handovers = signal<readonly HandoverOutcome[]>([]);

  readonly #trails = new Map<string, CommandTrail>();
  #trailsChanged = false;
  #actions: readonly EventOf<"action">[] = [];
  #handovers: readonly HandoverOutcome[] = [];

  clear(): void {
    this.#trails.clear();
    this.#trailsChanged = true;
    this.#actions = [];
    this.#handovers = [];
  }

  add(event: Witnessed): void {
    if (event.type === "command") {
      const before = event.stage === "sent" ? [] : (this.#trails.get(event.id) ?? []);
      this.#trails.delete(event.id);
      this.#trails.set(event.id, [...before, event].slice(-STAGES_KEPT));
      const [oldest] = this.#trails.keys();
      if (oldest !== undefined && this.#trails.size > KEPT) this.#trails.delete(oldest);
      this.#trailsChanged = true;
    } else if (event.type === "action") {
      this.#actions = [...this.#actions, event].slice(-KEPT);
    } else if (event.type === "handover" || event.type === "handover-failed") {
      this.#handovers = [...this.#handovers, event].slice(-KEPT);
    } else if (startsAfresh(event)) {
      // After a jump back the same handovers come round again, and must not look done already.
      this.#handovers = [];
      this.#trails.clear();
      this.#trailsChanged = true;
    }
  }

  publish(): void {
    if (this.#trailsChanged) this.commands.value = [...this.#trails.values()];
    this.#trailsChanged = false;
    this.actions.value = this.#actions;
    this.handovers.value = this.#handovers;
  }
}

/** The recorded trails, with the board's commands that they lack or lag behind, as after a late connection. */
export function trailsWith(
  trails: readonly CommandTrail[],
  commands: readonly EventOf<"command">[],
): CommandTrail[] {
  const byId = new Map(trails.map((trail) => [trail[0]?.id, trail]));
  for (const command of commands) {
    const trail = byId.get(command.id) ?? [];
    if ((trail.at(-1)?.seq ?? 0) < command.seq) byId.set(command.id, [...trail, command]);
  }
  return [...byId.values()];
}
