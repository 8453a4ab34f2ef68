import { isAbsolute, join } from "node:path";
import { z } from "zod";

export const pathSchema = z.string().min(1).max(4096);

export function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}
