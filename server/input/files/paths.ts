import { isAbsolute, join } from "node:path";
import { z } from "zod";
import type { Warn } from "./warnings.ts";

/** What reading the files that a config names depends on. */
export interface Context {
  /** Where relative paths start. */
  readonly folder: string;
  readonly warn: Warn;
}

export const pathSchema = z.string().min(1).max(4096);

export function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}
