import type { EventLog } from "../kernel/event-log.ts";
import type { GsoLimit } from "./gso-limit.ts";
import type { PlannedWindow } from "./plan.ts";
import { commandEvent } from "./window-command.ts";

export interface Refusal {
  readonly window: PlannedWindow;
  readonly reason: string;
}

interface Checked {
  readonly window: PlannedWindow;
  readonly reason: string | undefined;
}

/** Stands between the plan and the payloads: no window gets past it that comes too near the GSO arc. */
export class Interlock {
  readonly #log: EventLog;
  readonly #limit: GsoLimit;
  #checked = new Map<string, Checked>();

  constructor(limit: GsoLimit, log: EventLog) {
    this.#limit = limit;
    this.#log = log;
  }

  reset(): void {
    this.#checked.clear();
  }

  /** Those of the last screening that were refused. */
  get refusals(): Refusal[] {
    return [...this.#checked.values()].filter((checked): checked is Refusal => checked.reason !== undefined);
  }

  /** Returns the windows that may be sent. Each other one is announced once. */
  screen(windows: readonly PlannedWindow[], nowMs: number): PlannedWindow[] {
    const before = this.#checked;
    this.#checked = new Map();
    const passed = windows.filter((window) => {
      const known = before.get(window.id);
      const same = known?.window.startMs === window.startMs && known.window.endMs === window.endMs;
      const checked = same ? known : this.#check(window);
      this.#checked.set(window.id, checked);
      return checked.reason === undefined;
    });
    for (const [id, { window, reason }] of before) {
      const dropped = !this.#checked.has(id) && window.endMs > nowMs;
      if (dropped && reason !== undefined) this.#log.emit(commandEvent(window, "cancelled"));
    }
    return passed;
  }

  #check(window: PlannedWindow): Checked {
    const reason = this.#limit.violationIn(window);
    if (reason !== undefined) this.#log.emit(commandEvent(window, "refused", { reason }));
    return { window, reason };
  }
}
