import type { Line } from "./line.ts";

export interface Setting {
  /** Its name among the adapter's readings, with the unit. */
  readonly name: string;
  /** A reading this near to what was set agrees with it, and a smaller change is not sent. */
  readonly tolerance: number;
  /** A value this near to the one wanted is good enough to come on with; the rest is trimmed afterwards. */
  readonly nearEnough: number;
  write(line: Line, value: number): Promise<void>;
  /** Undefined if the device has no way to tell. */
  read(line: Line): Promise<number | undefined>;
}

/** The commands of one kind of radio or signal generator. */
export interface Dialect {
  readonly driver: string;
  readonly settings: readonly Setting[];
  /** The first words on a connection. They must not put the output on. */
  greet(line: Line): Promise<void>;
  /** What remains to set up once the output is off. */
  prepare?(line: Line): Promise<void>;
  writeOutput(line: Line, on: boolean): Promise<void>;
  readOutput(line: Line): Promise<boolean>;
  /** Throws if the device is in a state in which it must not transmit. */
  check(line: Line): Promise<void>;
}

const NEAR_ENOUGH_HZ = 1000;

export function frequencySetting(name: string, stepHz: number): Omit<Setting, "read" | "write"> {
  return { name, tolerance: stepHz, nearEnough: Math.max(stepHz, NEAR_ENOUGH_HZ) };
}
