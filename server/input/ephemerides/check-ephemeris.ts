import { abridged, InputError, refusalOf } from "../../../shared/errors/input-error.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Warn } from "../files/warnings.ts";
import { type EphemerisFormat, readEphemerides } from "./read-ephemerides.ts";

/** What an ephemeris has of one satellite. */
export interface TableSummary {
  readonly id: string;
  readonly from: string;
  readonly until: string;
  readonly segments: number;
}

export function tableSummaryOf(id: string, segments: readonly TableSegment[]): TableSummary {
  const [from, until] = [isoTime(segments[0]?.startMs ?? 0), isoTime(segments.at(-1)?.stopMs ?? 0)];
  return { id, from, until, segments: segments.length };
}

/** Reads every satellite of a file, as a config that selects them all would. Throws an InputError that lists the bad ones. */
export function checkEphemeris(
  file: string,
  warn: Warn,
): { formats: EphemerisFormat[]; tables: TableSummary[] } {
  const { formats, satellites } = readEphemerides([file], { warn });
  const warnings: string[] = [];
  const faults: string[] = [];
  const tables = satellites.flatMap(({ name, segments }) => {
    try {
      return tableSummaryOf(
        name,
        segments((line) => warnings.push(line)),
      );
    } catch (error) {
      faults.push(refusalOf(error));
      return [];
    }
  });
  abridged(warnings).forEach(warn);
  if (faults.length > 0) throw new InputError(abridged(faults).join("\n"));
  return { formats, tables };
}
