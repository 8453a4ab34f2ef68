import { expect } from "vitest";
import { startLoopkeeper } from "./serve.ts";

/**
 * Three times the command's default, which is meant for an idle machine: other tests share the cores.
 * The rules make their mistakes at least twice this long, so a wide tolerance hides none of them.
 */
const TOLERANCE_MS = 600;

/** The rules that an adapter fails, in one run of `loopkeeper conformance`. */
export async function failuresOf(...command: string[]) {
  const check = startLoopkeeper([
    "conformance",
    "--json",
    "--tolerance-ms",
    `${TOLERANCE_MS}`,
    "--",
    ...command,
  ]);
  let json = "";
  check.child.stdout?.on("data", (text) => {
    json += text;
  });
  const code = await check.exited();
  const { passed, rules } = JSON.parse(json) as {
    passed: boolean;
    rules: { rule: string; passed: boolean }[];
  };
  const failed = rules.filter((verdict) => !verdict.passed).map(({ rule }) => rule);
  expect([code, passed]).toEqual(failed.length === 0 ? [0, true] : [1, false]);
  return failed;
}
