import type { Stage } from "./stage.ts";

export interface Rule {
  readonly name: string;
  /** What an adapter must do, in one line. */
  readonly demand: string;
  /** Starts with a connected adapter that has no orders. Throws a Breach, or may return a remark. */
  check(stage: Stage): Promise<string | undefined> | Promise<void>;
}
