import type { MockServer } from "./mock-server.ts";

export interface ConformanceRule {
  readonly name: string;
  /** What an adapter must do, in one line. */
  readonly demand: string;
  /** Starts with a connected adapter that has no orders. Throws a Violation, or may return a remark. */
  check(mock: MockServer): Promise<string | undefined> | Promise<void>;
}
