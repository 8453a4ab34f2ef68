import { type Command, Option } from "commander";
import { isoTime } from "../../../shared/time/units.ts";
import type { EventFilter } from "../../runs/journal/query.ts";
import { DATA_HELP, JSON_HELP, RUN_HELP } from "../flags/common-flags.ts";
import { print, printRows } from "../terminal/output.ts";

async function listRuns(folder: string, { json }: { json?: boolean }): Promise<void> {
  const { Journal } = await import("../../runs/journal/journal.ts");
  await printRows(
    [
      { title: "Run", cell: ({ id }) => id.slice(0, 8) },
      { title: "Created", cell: ({ created }) => created },
      { title: "Config", cell: ({ config }) => config },
      { title: "Scenario", cell: ({ scenario }) => scenario ?? "" },
      { title: "From", cell: ({ startMs }) => isoTime(startMs) },
      { title: "To", cell: ({ endMs }) => isoTime(endMs) },
      { title: "Events", cell: ({ events }) => events, decimals: 0 },
      { title: "Branch of", cell: ({ branchedFrom }) => branchedFrom?.run.slice(0, 8) ?? "" },
    ],
    Journal.toRead(folder).listing,
    json,
  );
}

async function exportEvents(folder: string, flags: EventFilter & { format: "csv" | "jsonl" }): Promise<void> {
  const { csvLines, jsonLines, recordedEvents } = await import("../../reports/exports/events.ts");
  const events = recordedEvents(folder, flags);
  await print(flags.format === "csv" ? csvLines(events) : jsonLines(events));
}

export function register(program: Command): void {
  const journal = program
    .command("journal")
    .description("list the runs in a journal, or export their events");
  journal
    .command("runs")
    .description("list the recorded runs")
    .argument("<DIR>", DATA_HELP)
    .option("--json", JSON_HELP)
    .action(listRuns);
  journal
    .command("export")
    .description("write a run's events to stdout")
    .argument("<DIR>", DATA_HELP)
    .option("--run <ID>", RUN_HELP)
    .addOption(new Option("--format <FORMAT>").choices(["csv", "jsonl"]).default("jsonl"))
    .option("--type <TYPES>", "only these types of event, such as alarm,action", (list: string) =>
      list.split(","),
    )
    .option("--about <NAME>", "only those about a loop, satellite, station or service")
    .option("--from <TIME>", "only those at or after this time")
    .option("--to <TIME>", "only those before this time")
    .action(exportEvents);
}
