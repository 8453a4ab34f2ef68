import type { RuleResult } from "../../api/conformance/conformance-tester.ts";
import { type CliCommand, JSON_HELP, portFlag } from "../flags/common-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { interrupted } from "../terminal/interrupted.ts";

interface Flags {
  host: string;
  port: number;
  toleranceMs: number;
  waitS: number;
  json?: boolean;
}

function lineOf({ rule, demand, passed, detail }: RuleResult): string {
  const remark = detail === null ? "" : passed ? ` (${detail})` : `\n${" ".repeat(19)}But ${detail}.`;
  return `${passed ? "pass" : "FAIL"}  ${rule.padEnd(11)}  ${demand}${remark}`;
}

async function printResults(
  results: AsyncIterable<RuleResult>,
  { json }: Flags,
  stop: AbortSignal,
): Promise<void> {
  const rules: RuleResult[] = [];
  for await (const result of results) {
    if (stop.aborted) return;
    rules.push(result);
    if (!json) console.log(lineOf(result));
  }
  const failures = rules.filter(({ passed }) => !passed).length;
  const summary =
    failures === 0 ? `All ${rules.length} rules are met.` : `${failures} of ${rules.length} rules failed.`;
  console.log(json ? JSON.stringify({ passed: failures === 0, rules }, null, 2) : summary);
  if (failures > 0) process.exitCode = EXIT_NEGATIVE;
}

async function conformance(command: string[], flags: Flags): Promise<void> {
  const [{ loadConfig }, { ConformanceTester }] = await Promise.all([
    import("../../input/configs/load-config.ts"),
    import("../../api/conformance/conformance-tester.ts"),
  ]);
  const tester = new ConformanceTester(loadConfig("n4"), flags);
  const url = await tester.listening();
  console.error(`Waiting for an adapter at ${url} (the check keys a transmitter, and turns a mount)`);
  const stop = new AbortController();
  const stopped = interrupted().then(() => {
    process.exitCode = EXIT_NEGATIVE;
    stop.abort();
  });
  try {
    await Promise.race([
      printResults(tester.results(command, url, flags.waitS), flags, stop.signal),
      stopped,
    ]);
  } finally {
    await tester.close();
  }
}

export function register(program: CliCommand): void {
  program
    .command("conformance")
    .description("play the server to an adapter, and say which rules of the protocol it meets")
    .argument(
      "[COMMAND...]",
      "after --, the adapter to start, with {url} for the address (default: wait for one)",
    )
    .option("--host <HOST>", "the address to listen on", "127.0.0.1")
    .option("--port <PORT>", "0 picks a free one", portFlag, 0)
    .number("--tolerance-ms <MS>", "how early or late a switch may be seen", { min: 10, max: 10_000 }, 200)
    .number("--wait-s <S>", "how long to wait for the adapter", { min: 1, max: 86_400 }, 300)
    .option("--json", JSON_HELP)
    .action(conformance);
}
