import { InputError, messageOf } from "../../shared/input/input-error.ts";
import { isoTime, SECOND_MS } from "../../shared/time/units.ts";
import type { Api } from "../api/api.ts";
import { debriefOfRun } from "../api/run-requests.ts";
import { MEBIBYTE } from "../config/read-text.ts";
import { Claims } from "../engine/claims.ts";
import { LiveRun } from "../engine/live-run.ts";
import type { Journal, NewRun } from "../journal/journal.ts";
import { newRunOf, runToContinue } from "../journal/pick-run.ts";
import { redisAddressOf } from "../relay/redis-address.ts";
import type { RedisPublisher } from "../relay/redis-publisher.ts";
import { SYSTEM_TIME } from "../simulation/clock.ts";
import { checkDevices } from "./check-devices.ts";
import { openJournal } from "./data-folder.ts";
import { EXIT_NEGATIVE } from "./exit-codes.ts";
import { interrupted } from "./interrupted.ts";
import { type NetworkFlags, openPort } from "./network-flags.ts";
import { RunHost } from "./run-host.ts";
import { saveFile } from "./save-file.ts";
import { sceneAt } from "./scene-at.ts";
import { scoreLines } from "./score-lines.ts";
import { bannerOf } from "./serve-banner.ts";
import { stopHost } from "./stop-host.ts";

export interface ServeFlags extends NetworkFlags {
  start?: string;
  rate: number;
  paused?: boolean;
  live?: boolean;
  adapters: boolean;
  data?: string;
  keepMb: number;
  seed?: number;
  scenario?: string;
  trainee?: boolean;
  debrief?: string;
  simulate?: string[];
  lockstep?: string[];
  lockstepTimeout: number;
  redis?: string;
}

const KEPT_IN_MEMORY_MB = 16;

async function wantedRun(config: string | undefined, flags: ServeFlags): Promise<NewRun> {
  if (flags.scenario === undefined) {
    if (flags.trainee) throw new InputError("--trainee needs a --scenario.");
    const start = flags.live || flags.start === "now" ? isoTime(SYSTEM_TIME.utcMs()) : flags.start;
    const { scene, timeMs } = await sceneAt(config ?? "n4", "--start", start);
    return { scene, scenario: null, trainee: false, seed: flags.seed ?? 1, startMs: timeMs };
  }
  const [{ findScenarios }, { loadScenario }] = await Promise.all([
    import("../rehearsal/find-scenarios.ts"),
    import("../rehearsal/load-scenario.ts"),
  ]);
  const [file, ...more] = findScenarios(flags.scenario);
  if (file === undefined || more.length > 0)
    throw new InputError(`--scenario takes one scenario, and ${flags.scenario} holds several.`);
  const scenario = loadScenario(file);
  if (
    config !== undefined &&
    (await sceneAt(config, "--start", undefined)).scene.name !== scenario.scene.name
  ) {
    throw new InputError(`${file} runs on its own config, ${scenario.scene.name}. Leave ${config} out.`);
  }
  return newRunOf({ ...scenario, seed: flags.seed ?? scenario.seed }, flags.trainee === true);
}

function keepWithin(maxMb: number, journal: Journal, host: RunHost, { logger }: Api): NodeJS.Timeout {
  return setInterval(() => {
    try {
      if (host.current instanceof LiveRun) journal.retain(maxMb * MEBIBYTE, host.current.journal);
    } catch (error) {
      logger.warn({ cause: messageOf(error) }, "Old events could not be removed from the journal.");
    }
  }, SECOND_MS);
}

function saveDebrief(run: LiveRun, file: string | undefined): void {
  try {
    if (file !== undefined) saveFile(file, debriefOfRun(run));
  } catch (error) {
    console.error(messageOf(error));
  }
}

/** `loopkeeper serve`, from start to Ctrl-C. */
export async function serve(config: string | undefined, flags: ServeFlags): Promise<void> {
  const { rate, paused = false, live: locked = false } = flags;
  const wanted = await wantedRun(config, flags);
  const lockstep = flags.lockstep && { devices: flags.lockstep, timeoutS: flags.lockstepTimeout };
  checkDevices(wanted.scene, "--lockstep", flags.lockstep);
  checkDevices(wanted.scene, "--simulate", flags.simulate);
  const redis = flags.redis === undefined ? undefined : redisAddressOf(flags.redis);
  const stopRequested = interrupted();
  const { api, listener } = await openPort(flags);
  let journal: Journal | undefined;
  let publisher: RedisPublisher | undefined;
  try {
    publisher =
      redis && new (await import("../relay/redis-publisher.ts")).RedisPublisher(redis, api.feed, api.logger);
    api.redis = publisher;
    const opened = openJournal(flags.data, wanted.scenario?.name ?? wanted.scene.name);
    const { folder, failure: journalFailure } = opened;
    journal = opened.journal;
    const host = new RunHost(api, journal, {
      rate,
      lockstep,
      journalFailure,
      scene: wanted.scene,
      builtInAdapters: flags.adapters,
      claims: new Claims(journal, flags.simulate ?? []),
    });
    host.finished$.subscribe((run) => {
      console.log([...scoreLines(run.score)].join("").trimEnd());
      if (!run.score.passed && wanted.scenario) process.exitCode = EXIT_NEGATIVE;
      saveDebrief(run, flags.debrief);
    });
    const earlier = runToContinue(journal, wanted, locked);
    // The same command line goes on from where it stopped; only another --start sets the time.
    const setsTime =
      earlier &&
      !earlier.record.scenario &&
      (locked || flags.start !== undefined) &&
      earlier.record.startMs !== wanted.startMs;
    const stored = earlier ?? journal.create(wanted);
    const startMs = setsTime ? wanted.startMs : stored.timeMs;
    const run = await host.startLive(stored, { paused, locked, timeMs: startMs });
    listener.open();
    const kept = journalFailure === undefined;
    const serving = { run, url: listener.url, startMs, resumed: earlier !== undefined, redisUrl: redis?.url };
    console.log(bannerOf({ ...serving, folder: kept ? folder : undefined }, flags));
    if (!kept)
      console.error(
        `Warning: the journal cannot be written in ${folder}, so this run will not be kept: ${journalFailure}`,
      );

    const retention = keepWithin(kept ? flags.keepMb : KEPT_IN_MEMORY_MB, journal, host, api);
    await stopRequested;
    clearInterval(retention);
    if (host.current instanceof LiveRun && !host.current.score.finished)
      saveDebrief(host.current, flags.debrief);
    await stopHost(host);
  } finally {
    await Promise.all([listener.close(), publisher?.stop()]);
    journal?.close();
  }
}
