import type { Command } from "commander";
import type { ScheduleRow } from "../../reports/exports/handover-dark-time.ts";
import { handoverRows } from "../../reports/exports/handovers.ts";
import type { Column } from "../../reports/formats/text-table.ts";
import { CONFIG_HELP, JSON_HELP } from "../flags/common-flags.ts";
import { hoursFlag, sceneOver } from "../flags/scene-flags.ts";
import { printRows } from "../terminal/output.ts";

const COLUMNS: Column<ScheduleRow>[] = [
  { title: "Time (UTC)", cell: (row) => row.time },
  { title: "Loop", cell: (row) => row.loop },
  { title: "Outgoing", cell: (row) => row.outgoing ?? "(nobody)" },
  { title: "Incoming", cell: (row) => row.incoming ?? "(nobody)" },
  { title: "Separation (km)", cell: (row) => row.separationKm ?? "", decimals: 1 },
  { title: "Dark (s)", cell: (row) => row.darkS ?? "no end", decimals: 3 },
  { title: "Cause", cell: (row) => row.cause ?? "" },
];

async function schedule(
  config: string,
  flags: { from?: string; hours: number; json?: boolean },
): Promise<void> {
  const [{ createConstellation }, { Plan }, { withDarkTime }] = await Promise.all([
    import("../../../shared/orbit/orbits.ts"),
    import("../../simulation/switching/plan.ts"),
    import("../../reports/exports/handover-dark-time.ts"),
  ]);
  const { scene, fromMs, toMs } = await sceneOver(config, flags);
  const plan = new Plan(createConstellation(scene.orbits), scene);
  const rows = withDarkTime(plan, handoverRows(plan.served, fromMs, toMs), toMs);
  await printRows(COLUMNS, rows, flags.json);
}

export function register(program: Command): void {
  program
    .command("schedule")
    .description("list the planned handovers, with the dark time at each")
    .argument("<CONFIG>", CONFIG_HELP)
    .option("--from <TIME>", "the start, which is included (default: the config's epoch)")
    .option("--hours <H>", "the span, whose end is excluded", hoursFlag, 24)
    .option("--json", JSON_HELP)
    .action(schedule);
}
