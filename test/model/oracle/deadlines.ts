import { Violation } from "./violation.ts";

/** Things that may be wrong for a moment, while a message is on its way. */
export class Deadlines {
  readonly #due = new Map<string, { byMs: number; rule: string; detail: string }>();

  /** `wrong` says what is wrong about `subject` now, if anything. Throws once that has lasted too long. */
  check(subject: string, rule: string, wrong: string | false | undefined, allowedMs: number) {
    const nowMs = performance.now();
    const due = this.#due.get(subject);
    if (due && nowMs > due.byMs) throw new Violation(due.rule, due.detail);
    if (!wrong) this.#due.delete(subject);
    else if (due?.detail !== wrong) this.#due.set(subject, { byMs: nowMs + allowedMs, rule, detail: wrong });
  }
}
