import { messageOf } from "../../../shared/errors/input-error.ts";
import { hostBackend } from "../../api/requests/backends.ts";
import { startServer } from "../../api/server.ts";
import { connectBuiltIns } from "../../api/sockets/built-in-adapters.ts";
import { checkDevices } from "../../input/configs/targets.ts";
import { MEBIBYTE } from "../../input/files/read-bytes.ts";
import { warnOnStderr } from "../../input/files/warnings.ts";
import { redisAddressOf } from "../../input/redis-address.ts";
import { debriefOf } from "../../reports/debrief/debrief.ts";
import { scoreLines } from "../../reports/debrief/score-lines.ts";
import { durableRecordIn, recordInMemory } from "../../runs/journal/durable-record.ts";
import type { Journal } from "../../runs/journal/journal.ts";
import { openJournal } from "../../runs/journal/open-journal.ts";
import { HoldStore } from "../../runs/live/hold-store.ts";
import { LiveRun } from "../../runs/live/live-run.ts";
import { RunHost } from "../../runs/run-host.ts";
import { type ServeFlags, wantedRun } from "../flags/serve-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { interrupted } from "../terminal/interrupted.ts";
import { bannerOf, printStopped } from "../terminal/serve-messages.ts";
import { saveFile } from "../terminal/write-file.ts";

/** The limit on a journal that could not be written to its folder. */
const KEPT_IN_MEMORY_MB = 16;

function saveDebrief(run: LiveRun, file: string | undefined): void {
  try {
    if (file !== undefined) saveFile(file, debriefOf([run]));
  } catch (error) {
    console.error(messageOf(error));
  }
}

/** `loopkeeper serve`, from start to Ctrl-C. */
export async function serveRun(config: string | undefined, flags: ServeFlags): Promise<void> {
  const { rate, paused = false, live: locked = false } = flags;
  const wanted = await wantedRun(config, flags);
  checkDevices(wanted.scene, "--lockstep", flags.lockstep);
  checkDevices(wanted.scene, "--simulate", flags.simulate);
  const redis = flags.redis === undefined ? undefined : redisAddressOf(flags.redis);
  const stopRequested = interrupted();
  const server = await startServer(flags, redis);
  let journal: Journal | undefined;
  try {
    const opened = openJournal(flags.data, wanted.scenario?.name ?? wanted.scene.name);
    const { folder, failure } = opened;
    journal = opened.journal;
    const record = failure === undefined ? durableRecordIn(folder, "holds") : recordInMemory();
    const host = new RunHost(journal, server.feed, {
      rate,
      scene: wanted.scene,
      journalFailure: failure,
      lockstep: flags.lockstep && { devices: flags.lockstep, timeoutS: flags.lockstepTimeout },
      holds: new HoldStore(journal, record, flags.simulate ?? []),
      connectBuiltIns: flags.adapters ? connectBuiltIns : undefined,
      retention: {
        maxBytes: (failure === undefined ? flags.keepMb : KEPT_IN_MEMORY_MB) * MEBIBYTE,
        failed: (error) =>
          server.logger.warn(
            { cause: messageOf(error) },
            "Old events could not be removed from the journal.",
          ),
      },
    });
    host.finished$.subscribe((run) => {
      console.log([...scoreLines(run.score)].join("").trimEnd());
      if (!run.score.passed && wanted.scenario) process.exitCode = EXIT_NEGATIVE;
      saveDebrief(run, flags.debrief);
    });
    const served = await host.serve(wanted, {
      paused,
      locked,
      startGiven: locked || flags.start !== undefined,
    });
    server.open(() => hostBackend(host, server.feed));
    console.log(
      bannerOf({ ...served, url: server.url, redisUrl: redis?.url, folder: journal.folder }, flags),
    );
    if (failure !== undefined)
      warnOnStderr(`the journal cannot be written in ${folder}, so this run will not be kept: ${failure}`);

    await stopRequested;
    const { latest } = host;
    if (latest instanceof LiveRun && !latest.score.finished) saveDebrief(latest, flags.debrief);
    printStopped(await host.stop());
  } finally {
    await server.close();
    journal?.close();
  }
}
