import { spawn } from "node:child_process";
import { SECOND_MS } from "../../../shared/time/units.ts";

export interface AdapterProcess {
  /** Says why it is no longer running. */
  readonly ended: Promise<string>;
  stop(): Promise<unknown>;
}

const EXIT_TIMEOUT_MS = 5 * SECOND_MS;

/** Starts the adapter that is to be tested, with `{url}` in its arguments filled in. */
export function startAdapter([program = "", ...args]: readonly string[], url: string): AdapterProcess {
  const filled = args.map((arg) => arg.replaceAll("{url}", url));
  const env = { ...process.env, LOOPKEEPER_URL: url };
  // Its output goes to stderr, which leaves stdout to the results.
  const child = spawn(program, filled, { stdio: ["ignore", 2, 2], env });
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(`${program} could not be started (${error.message})`));
    child.on("exit", (code, signal) => resolve(`${program} ended with ${code ?? signal}`));
  });
  const stop = (): Promise<unknown> => {
    child.kill("SIGTERM");
    setTimeout(() => child.kill("SIGKILL"), EXIT_TIMEOUT_MS).unref();
    return ended;
  };
  return { ended, stop };
}
