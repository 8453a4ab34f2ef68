import { type Command, Option } from "commander";
import { MAX_RATE, MIN_RATE } from "../../../shared/protocol/version.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { CONFIG_HELP, numberFlag, timeFlag } from "../flags.ts";
import { interrupted } from "../interrupted.ts";

interface Flags {
  host: string;
  port: number;
  start?: string;
  rate: number;
  paused?: boolean;
  live?: boolean;
  adapters: boolean;
}

async function serve(config: string, flags: Flags): Promise<void> {
  const [{ loadConfig }, { serveRun }, { SYSTEM_TIME }] = await Promise.all([
    import("../../config/load-config.ts"),
    import("../serve-run.ts"),
    import("../../simulation/clock.ts"),
  ]);
  const scene = loadConfig(config);
  const { host, port, rate, paused = false, live = false } = flags;
  const startMs =
    live || flags.start === "now"
      ? SYSTEM_TIME.utcMs()
      : await timeFlag("--start", flags.start, scene.epochMs);
  const stopRequested = interrupted();
  const serving = await serveRun(scene, {
    host,
    port,
    startMs,
    rate,
    paused,
    locked: live,
    builtInAdapters: flags.adapters,
  });

  const { satellites, loops } = serving.run.constellation;
  console.log(`Loopkeeper is serving ${scene.name} at ${serving.url}`);
  console.log(`  ${satellites.length} satellites, ${loops.length} loops, ${scene.stations.length} stations`);
  console.log(live ? "  Locked to UTC" : `  From ${isoTime(startMs)} at ${rate}×${paused ? ", paused" : ""}`);
  console.log("  Ctrl-C mutes every payload and stops.");

  await stopRequested;
  const unconfirmed = await serving.stop();
  if (unconfirmed.length === 0) console.log("Every payload is muted. Stopped.");
  else console.error(`Stopped. Not confirmed off: ${unconfirmed.join(", ")}. Check the hardware.`);
}

export function register(program: Command): void {
  program
    .command("serve")
    .description("run a constellation, with its dashboard, API and simulated adapters")
    .argument("[CONFIG]", CONFIG_HELP, "n4")
    .option("--host <HOST>", "the address to listen on", "127.0.0.1")
    .option(
      "--port <PORT>",
      "0 picks a free one",
      numberFlag("--port", { min: 0, max: 65_535, whole: true }),
      8080,
    )
    .option("--start <TIME>", 'an ISO 8601 time, or "now" (default: the epoch)')
    .option(
      "--rate <R>",
      "simulated seconds per second",
      numberFlag("--rate", { min: MIN_RATE, max: MAX_RATE }),
      1,
    )
    .option("--paused", "start with the clock stopped")
    .addOption(new Option("--live", "lock the clock to UTC").conflicts(["start", "rate", "paused"]))
    .option(
      "--no-adapters",
      "start no simulated adapters: a device is unknown until its own adapter connects",
    )
    .action(serve);
}
