import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import type { Site } from "../../../shared/orbit/earth.ts";
import type { NumberedSet } from "./element-sets.ts";
import type { ExportJob } from "./sampling.ts";

/** The options that only some formats take. */
export const FORMAT_OPTIONS = ["step", "satellite", "site", "loop", "split"] as const;

interface ExportFilter {
  readonly satellite?: string | undefined;
  readonly loop?: string | undefined;
  /** Called only by a format that needs a site. */
  site(): Promise<Site>;
}

type ExportRequest = Omit<ExportJob, "constellation" | "satellites">;

interface Format {
  readonly takes: readonly (typeof FORMAT_OPTIONS)[number][];
  text(job: ExportJob, filter: ExportFilter): Promise<Iterable<string>>;
}

/** The one that is named, or all of them if none is. */
function chosen(kind: string, given: string | undefined, names: readonly string[]): readonly string[] {
  const name = given?.normalize();
  if (name === undefined) return names;
  if (names.includes(name)) return [name];
  throw new InputError(`--${kind}: ${unknownName(kind, name, names)}`);
}

function loopsOf({ constellation }: ExportJob, { loop }: ExportFilter): readonly string[] {
  const ids = constellation.loops.map(({ id }) => id);
  return chosen("loop", loop, ids);
}

const setsOf = async (job: ExportJob): Promise<NumberedSet[]> =>
  (await import("./element-sets.ts")).numberedSetsOf(job);

/** Each writer is loaded on use, since every command loads this table for its help. */
export const FORMATS = {
  oem: {
    takes: ["step", "satellite", "split"],
    text: async (job) => (await import("./oem.ts")).oemText(job, Date.now()),
  },
  omm: { takes: ["satellite"], text: async (job) => [(await import("./omm.ts")).ommText(await setsOf(job))] },
  tle: { takes: ["satellite"], text: async (job) => [(await import("./tle.ts")).tleText(await setsOf(job))] },
  czml: { takes: ["step", "satellite"], text: async (job) => (await import("./czml.ts")).czmlText(job) },
  schedule: {
    takes: ["loop"],
    text: async (job, filter) => (await import("./handovers.ts")).scheduleText(job, loopsOf(job, filter)),
  },
  pointing: {
    takes: ["step", "site", "loop"],
    text: async (job, filter) =>
      (await import("./pointing.ts")).pointingText(job, await filter.site(), loopsOf(job, filter)),
  },
} satisfies Record<string, Format>;

async function jobOf(request: ExportRequest, filter: ExportFilter): Promise<ExportJob> {
  const { plannedConstellation } = await import("../../../shared/protocol/planned-constellation.ts");
  const constellation = plannedConstellation(request.scene);
  const satellites = chosen("satellite", filter.satellite, constellation.satellites);
  return { ...request, constellation, satellites };
}

export async function exportText(
  format: Format,
  request: ExportRequest,
  filter: ExportFilter,
): Promise<Iterable<string>> {
  return format.text(await jobOf(request, filter), filter);
}

/** An OEM for each satellite, by the name of its file. */
export async function exportSplitOem(
  request: ExportRequest,
  filter: ExportFilter,
): Promise<Map<string, Iterable<string>>> {
  return (await import("./oem.ts")).oemFiles(await jobOf(request, filter), Date.now());
}
