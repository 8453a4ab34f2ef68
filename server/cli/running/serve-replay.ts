import { isoTime } from "../../../shared/time/units.ts";
import { hostBackend } from "../../api/requests/backends.ts";
import { type ServerOptions, startServer } from "../../api/server.ts";
import { connectBuiltIns } from "../../api/sockets/built-in-adapters.ts";
import { scoreLines } from "../../reports/debrief/score-lines.ts";
import { Journal } from "../../runs/journal/journal.ts";
import { RunHost } from "../../runs/run-host.ts";
import { timeFlag } from "../flags/common-flags.ts";
import { interrupted } from "../terminal/interrupted.ts";
import { printStopped } from "../terminal/serve-messages.ts";

interface ReplayFlags extends ServerOptions {
  run?: string;
  start?: string;
  rate: number;
  paused?: boolean;
  branch?: boolean;
}

/** `loopkeeper replay`, from start to Ctrl-C. */
export async function serveReplay(folder: string, flags: ReplayFlags): Promise<void> {
  const { rate, paused = false } = flags;
  const journal = Journal.toRead(folder);
  const recorded = journal.run(flags.run);
  const { scene, id } = recorded.record;
  const startMs = flags.start === undefined ? undefined : await timeFlag("--start", flags.start, 0);
  const stopRequested = interrupted();
  const server = await startServer(flags);
  try {
    const host = new RunHost(journal, server.feed, { rate, scene, connectBuiltIns });
    host.finished$.subscribe(({ score }) => console.log([...scoreLines(score)].join("").trimEnd()));
    const replay = host.replay(recorded, paused, startMs);
    const { timeMs } = replay.position;
    if (flags.branch) await host.branch(replay, paused);
    server.open(() => hostBackend(host, server.feed));
    console.log(
      `Loopkeeper is ${flags.branch ? "serving a branch of" : "replaying"} ${scene.name} at ${server.url}`,
    );
    console.log(`  Run ${id}, from ${isoTime(timeMs)} at ${rate}×${paused ? ", paused" : ""}`);
    await stopRequested;
    printStopped(await host.stop());
  } finally {
    await server.close();
    journal.close();
  }
}
