import type { Command } from "commander";
import { isoTime } from "../../../shared/time/units.ts";
import { DATA_HELP, RUN_HELP, rateFlag, timeFlag } from "../flags/common-flags.ts";
import { type NetworkFlags, openPort, withNetworkFlags } from "../flags/network-flags.ts";
import { interrupted } from "../terminal/interrupted.ts";

interface Flags extends NetworkFlags {
  run?: string;
  start?: string;
  rate: number;
  paused?: boolean;
  branch?: boolean;
}

async function replay(folder: string, flags: Flags): Promise<void> {
  const [{ Journal }, { Replay }, { RunHost }, { stopHost }, { scoreLines }] = await Promise.all([
    import("../../runs/journal/journal.ts"),
    import("../../runs/replay.ts"),
    import("../../runs/run-host.ts"),
    import("../terminal/stop-host.ts"),
    import("../../reports/debrief/score-lines.ts"),
  ]);
  const { rate, paused = false } = flags;
  const journal = Journal.toRead(folder);
  const recorded = journal.run(flags.run);
  const { scene, id } = recorded.record;
  const startMs = flags.start === undefined ? undefined : await timeFlag("--start", flags.start, 0);
  const stopRequested = interrupted();
  const { api, listener } = await openPort(flags);
  try {
    const host = new RunHost(api, journal, { rate, scene, builtInAdapters: true });
    host.finished$.subscribe(({ score }) => console.log([...scoreLines(score)].join("").trimEnd()));
    const played = new Replay(recorded, api.feed, rate, startMs);
    host.startReplay(played, paused);
    const { seq, timeMs } = played.position;
    if (flags.branch) {
      played.stop();
      await host.startLive(journal.branch(recorded, seq, timeMs), { paused, locked: false });
    }
    listener.open();
    console.log(
      `Loopkeeper is ${flags.branch ? "serving a branch of" : "replaying"} ${scene.name} at ${listener.url}`,
    );
    console.log(`  Run ${id}, from ${isoTime(timeMs)} at ${rate}×${paused ? ", paused" : ""}`);
    await stopRequested;
    await stopHost(host);
  } finally {
    await listener.close();
    journal.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command("replay")
    .description("serve a recorded run to the dashboard; no adapter can connect")
    .argument("<DIR>", DATA_HELP)
    .option("--run <ID>", RUN_HELP)
    .option("--start <TIME>", "where to begin (default: the run's start)")
    .option("--rate <R>", "recorded seconds per second", rateFlag, 1)
    .option("--paused", "start with the clock stopped")
    .option("--branch", "start a new, simulated run from --start, to try another recovery");
  withNetworkFlags(command).action(replay);
}
