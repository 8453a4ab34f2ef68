import type { z } from "zod";
import type { Orbits } from "../../../shared/orbit/orbits.ts";
import type { Document } from "../files/document.ts";
import type { Warn } from "../files/warnings.ts";

/** The config that is being read. */
export interface OpenConfig {
  readonly document: Document;
  /** Where its relative paths start. */
  readonly folder: string;
  readonly warn: Warn;
  /** Its epoch, or the default one. */
  readonly epochMs: number;
  readonly hasOwnEpoch: boolean;
  /** When these orbits will be used. */
  startMsOf(orbits: Orbits): number;
}

/** One form of a config's `constellation`, and how it becomes orbits. */
export interface ConstellationReader<Settings = Record<string, unknown>> {
  /** The key by which this form is told from the others. */
  readonly key: string;
  /** Other keys that suggest this form when no form's key is there, so that an error speaks of the right one. */
  readonly hints?: readonly string[];
  readonly schema: z.ZodType<Settings>;
  read(settings: Settings, config: OpenConfig): Orbits;
}
