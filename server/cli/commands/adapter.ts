import { createWriteStream } from "node:fs";
import { Argument, type Command } from "commander";
import { checkFlags } from "../../../client/adapters/drivers/flag-rules.ts";
import type { SharedValues } from "../../../client/adapters/drivers/shared-flags.ts";
import { FreezeDetector } from "../../../client/adapters/session/freeze-detector.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { clientToken, TOKEN_FILE_HELP } from "../flags/client-token.ts";
import { addHardwareFlags, chosenDrivers, givenFlags, siteOrName } from "../flags/hardware-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { interrupted } from "../terminal/interrupted.ts";

interface Flags extends SharedValues {
  server: string;
  id: string;
  tokenFile?: string;
}

const STDOUT = 1;
/** Besides those of `interrupted`, these end a process that does not handle them. */
const FATAL_SIGNALS = ["SIGQUIT", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU", "SIGPWR"] as const;

/** `console.log` blocks while a terminal is held (Ctrl-S) or a pipe is full, and would hold up a switch. */
function backgroundLog(): (line: string) => void {
  const stream = createWriteStream("", { fd: STDOUT, autoClose: false }).on("error", () => {});
  return (line) => void stream.write(`${line}\n`);
}

/** Resolves on whatever would otherwise end the process at once, with the transmitter on. */
function emergency(log: (line: string) => void): Promise<void> {
  process.on("SIGTSTP", () => log("A suspended adapter could not switch off. Stop it with Ctrl-C."));
  return new Promise((resolve) => {
    for (const signal of FATAL_SIGNALS) process.on(signal, () => resolve());
    process.on("uncaughtException", (error) => {
      console.error(error);
      process.exitCode = EXIT_NEGATIVE;
      resolve();
    });
  });
}

async function runAdapter(kind: DeviceKind, flags: Flags, command: Command): Promise<void> {
  checkFlags(kind, flags, givenFlags(command));
  const [{ connect, UnsafeError }, { controllerFromFlags }, { connectHardware }] = await Promise.all([
    import("../../../client/adapters/library.ts"),
    import("../../../client/adapters/from-flags.ts"),
    import("../../../client/adapters/guard/connect-hardware.ts"),
  ]);
  const id = flags.id.trim().normalize();
  const token = await clientToken(flags.tokenFile);
  const chosen = chosenDrivers(command);
  const freezes = new FreezeDetector();
  const controller = await controllerFromFlags({ kind, id }, chosen, flags, siteOrName, freezes);
  const log = backgroundLog();
  const stopRequests = [interrupted(), emergency(log)];
  try {
    const options = { server: flags.server, id, token, log };
    const adapter =
      chosen.length === 0
        ? connect(controller, options)
        : await connectHardware(controller, { ...options, freezes, chosen, values: flags });
    await Promise.race([...stopRequests, adapter.done]);
    await adapter.stop();
  } catch (error) {
    if (!(error instanceof UnsafeError)) throw error;
    console.error(error.message);
    process.exitCode = EXIT_NEGATIVE;
  } finally {
    process.removeAllListeners("uncaughtException");
  }
}

export function register(program: Command): void {
  const command = program
    .command("adapter")
    .description("run one payload or earth station, real or simulated, in place of the built-in one")
    .addArgument(new Argument("<KIND>", "what the device is").choices(["payload", "earth-station"]))
    .requiredOption("--server <URL>", "the address that serve prints")
    .requiredOption("--id <NAME>", "the satellite's id or the station's name")
    .option("--token-file <FILE>", TOKEN_FILE_HELP)
    .action(runAdapter);
  addHardwareFlags(command);
}
