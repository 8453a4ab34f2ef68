import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { RedisPublisher } from "../../api/relay/redis-publisher.ts";
import type { Api } from "../../api/requests/error-response.ts";
import { debriefOfRun } from "../../api/requests/handlers.ts";
import { checkDevices } from "../../input/configs/check-devices.ts";
import { MEBIBYTE } from "../../input/files/read-text.ts";
import { redisAddressOf } from "../../input/redis-address.ts";
import { scoreLines } from "../../reports/debrief/score-lines.ts";
import type { Journal, NewRun } from "../../runs/journal/journal.ts";
import { openJournal } from "../../runs/journal/open-journal.ts";
import { newRunOf, runToContinue } from "../../runs/journal/pick-run.ts";
import { Claims } from "../../runs/live/claims.ts";
import { LiveRun } from "../../runs/live/live-run.ts";
import { RunHost } from "../../runs/run-host.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import { type NetworkFlags, openPort } from "../flags/network-flags.ts";
import { sceneAt } from "../flags/scene-at.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { interrupted } from "../terminal/interrupted.ts";
import { saveFile } from "../terminal/save-file.ts";
import { bannerOf } from "../terminal/serve-banner.ts";
import { stopHost } from "../terminal/stop-host.ts";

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
    import("../../input/scenario-files/find-scenarios.ts"),
    import("../../input/scenario-files/load-scenario.ts"),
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
      redis &&
      new (await import("../../api/relay/redis-publisher.ts")).RedisPublisher(redis, api.feed, api.logger);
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
