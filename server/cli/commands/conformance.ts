import type { ChildProcess } from "node:child_process";
import type { Command } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Examiner, Verdict } from "../../api/conformance/examiner.ts";
import { JSON_HELP, numberFlag } from "../flags/common-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { interrupted } from "../terminal/interrupted.ts";

interface Flags {
  host: string;
  port: number;
  toleranceMs: number;
  waitS: number;
  json?: boolean;
}

const EXIT_TIMEOUT_MS = 5 * SECOND_MS;

/** Starts the adapter. `ended` says why it is no longer running. */
async function launch(
  [program = "", ...args]: string[],
  url: string,
): Promise<{ child: ChildProcess; ended: Promise<string> }> {
  const { spawn } = await import("node:child_process");
  const filled = args.map((arg) => arg.replaceAll("{url}", url));
  // Its output goes to stderr, which leaves stdout to the verdicts.
  const child = spawn(program, filled, {
    stdio: ["ignore", 2, 2],
    env: { ...process.env, LOOPKEEPER_URL: url },
  });
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(`${program} could not be started (${error.message})`));
    child.on("exit", (code, signal) => resolve(`${program} ended with ${code ?? signal}`));
  });
  return { child, ended };
}

function lineOf({ rule, demand, passed, detail }: Verdict): string {
  const remark = detail === null ? "" : passed ? ` (${detail})` : `\n${" ".repeat(19)}But ${detail}.`;
  return `${passed ? "pass" : "FAIL"}  ${rule.padEnd(11)}  ${demand}${remark}`;
}

async function examine(
  examiner: Examiner,
  { waitS, json }: Flags,
  ended: Promise<string>,
  stop: AbortSignal,
): Promise<void> {
  const hello = await Promise.race([examiner.greeted(waitS * SECOND_MS), ended]);
  if (stop.aborted) return;
  if (hello === undefined) throw new InputError(`No adapter connected within ${waitS} s.`);
  if (typeof hello === "string")
    throw new InputError(`${hello} before it connected. Write {url} where it takes the server's address.`);
  const rules: Verdict[] = [];
  const verdicts =
    "invalid" in hello
      ? [{ rule: "hello", demand: "opens with a valid hello", passed: false, detail: hello.invalid }]
      : examiner.verdicts();
  for await (const verdict of verdicts) {
    if (stop.aborted) return;
    rules.push(verdict);
    if (!json) console.log(lineOf(verdict));
  }
  const failures = rules.filter(({ passed }) => !passed).length;
  const summary =
    failures === 0 ? `All ${rules.length} rules are met.` : `${failures} of ${rules.length} rules failed.`;
  console.log(json ? JSON.stringify({ passed: failures === 0, rules }, null, 2) : summary);
  if (failures > 0) process.exitCode = EXIT_NEGATIVE;
}

async function conformance(command: string[], flags: Flags): Promise<void> {
  const [{ loadConfig }, { Examiner }] = await Promise.all([
    import("../../input/configs/load-config.ts"),
    import("../../api/conformance/examiner.ts"),
  ]);
  const examiner = new Examiner(loadConfig("n4"), flags);
  const url = await examiner.listening();
  console.error(`Waiting for an adapter at ${url} (the check keys a transmitter, and turns a mount)`);
  const adapter = command.length > 0 ? await launch(command, url) : undefined;
  const stop = new AbortController();
  const stopped = interrupted().then(() => {
    process.exitCode = EXIT_NEGATIVE;
    stop.abort();
  });
  try {
    await Promise.race([
      examine(examiner, flags, adapter?.ended ?? new Promise(() => {}), stop.signal),
      stopped,
    ]);
  } finally {
    await examiner.close();
    adapter?.child.kill("SIGTERM");
    setTimeout(() => adapter?.child.kill("SIGKILL"), EXIT_TIMEOUT_MS).unref();
    await adapter?.ended;
  }
}

export function register(program: Command): void {
  program
    .command("conformance")
    .description("play the server to an adapter, and say which rules of the protocol it meets")
    .argument(
      "[COMMAND...]",
      "after --, the adapter to start, with {url} for the address (default: wait for one)",
    )
    .option("--host <HOST>", "the address to listen on", "127.0.0.1")
    .option(
      "--port <PORT>",
      "0 picks a free one",
      numberFlag("--port", { min: 0, max: 65_535, whole: true }),
      0,
    )
    .option(
      "--tolerance-ms <MS>",
      "how early or late a switch may be seen",
      numberFlag("--tolerance-ms", { min: 10, max: 10_000 }),
      200,
    )
    .option(
      "--wait-s <S>",
      "how long to wait for the adapter",
      numberFlag("--wait-s", { min: 1, max: 86_400 }),
      300,
    )
    .option("--json", JSON_HELP)
    .action(conformance);
}
