import type { Command } from "commander";
import { InputError } from "../../../shared/input/input-error.ts";
import { HOUR_MS, LATEST_MS } from "../../../shared/time/units.ts";
import { CONFIG_HELP, JSON_HELP, numberFlag, timeFlag } from "../flags.ts";
import { type Handover, handoversOf } from "../handovers.ts";
import { printRows } from "../output.ts";
import type { Column } from "../table.ts";

const MAX_HOURS = 1_000_000;

const COLUMNS: Column<Handover>[] = [
  { title: "Time (UTC)", cell: (row) => row.time },
  { title: "Loop", cell: (row) => row.loop },
  { title: "Outgoing", cell: (row) => row.outgoing },
  { title: "Incoming", cell: (row) => row.incoming },
  { title: "Separation (km)", cell: (row) => row.separationKm ?? "unknown", decimals: 1 },
];

async function schedule(
  config: string,
  flags: { from?: string; hours: number; json?: boolean },
): Promise<void> {
  const { loadConfig } = await import("../../config/load-config.ts");
  const { createConstellation } = await import("../../../shared/orbit/create-constellation.ts");
  const scene = loadConfig(config);
  const fromMs = await timeFlag("--from", flags.from, scene.epochMs);
  const toMs = fromMs + Math.round(flags.hours * HOUR_MS);
  if (toMs > LATEST_MS) throw new InputError("--hours: the span ends after the year 9998. Use fewer hours.");
  await printRows(COLUMNS, handoversOf(createConstellation(scene.orbits), fromMs, toMs), flags.json);
}

export function register(program: Command): void {
  program
    .command("schedule")
    .description("list the planned handovers")
    .argument("<CONFIG>", CONFIG_HELP)
    .option("--from <TIME>", "the start, which is included (default: the config's epoch)")
    .option(
      "--hours <H>",
      "the span, whose end is excluded",
      numberFlag("--hours", { min: 0, max: MAX_HOURS }),
      24,
    )
    .option("--json", JSON_HELP)
    .action(schedule);
}
