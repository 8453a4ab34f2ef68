import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { beforeHandover, watch } from "../../support/adapters.ts";
import { available } from "../../support/needs.ts";
import { scratchFile } from "../../support/scratch.ts";
import { MAIN, serve, startLoopkeeper, startProgram } from "../../support/serve.ts";

const PYTHON = "/usr/bin/python3";
const EXAMPLE = fileURLToPath(new URL("../../../docs/examples/payload.py", import.meta.url));
const hasPython = available(
  spawnSync(PYTHON, ["-c", "import websockets"]).status === 0,
  "python3-websockets",
);

const TWO_TRIES_MS = 300_000;

async function failuresWithin(toleranceMs: number, command: string[]) {
  const check = startLoopkeeper([
    "conformance",
    "--json",
    "--tolerance-ms",
    `${toleranceMs}`,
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

/** The rules that an adapter fails. A busy machine makes reports late, so a surprise is tried with more time. */
async function failuresOf(expected: string[], ...command: string[]) {
  const failed = await failuresWithin(200, command);
  return `${failed}` === `${expected}` ? failed : failuresWithin(600, command);
}

it("passes the built-in adapters, and the example on the library", { timeout: TWO_TRIES_MS }, async () => {
  const adapter = (kind: string, id: string) =>
    failuresOf([], process.execPath, MAIN, "adapter", kind, "--server", "{url}", "--id", id);
  const example = failuresOf([], process.execPath, EXAMPLE.replace(/py$/, "mjs"), "{url}", "S1");
  const failures = await Promise.all([adapter("payload", "S1"), adapter("earth-station", "London"), example]);
  expect(failures).toEqual([[], [], []]);
});

it("says why when no adapter comes", async () => {
  const check = startLoopkeeper(["conformance", "--", process.execPath, "-e", "process.exit(3)"]);
  expect(await check.exited()).toBe(2);
  expect(check.output()).toContain("ended with 3 before it connected");
});

/** The Python example with one mistake each, and the rules that the mistake breaks. */
const MISTAKES: [rules: string[], right: string, wrong: string][] = [
  [["generations"], ' and message["generation"] > self.generation', ""],
  [["jump"], "self.windows, self.questions = [], []", "pass"],
  [["silence"], 'if self.anchor["rate"] == 0: self.windows = []', "pass"],
  [["reconnect"], 'if self.anchor["rate"] == 0: self.windows = []', "self.windows = []"],
  [["loss"], "if rate: self.timer", "if rate and self.outbox: self.timer"],
  [["windows"], "window=window,", "window=None,"],
  [
    ["duplicates"],
    'self.generation, self.windows = message["generation"], message["windows"]',
    'self.windows = []; self.update(); self.generation, self.windows = message["generation"], message["windows"]',
  ],
  [["hello"], 'kind="payload"', 'kind="satellite"'],
];

describe.skipIf(!hasPython)("the Python example", () => {
  it("passes, and with one mistake fails on that rule alone", { timeout: TWO_TRIES_MS }, async () => {
    const source = readFileSync(EXAMPLE, "utf8");
    const wrongOnes = MISTAKES.map(([, right, wrong]) => {
      expect(source).toContain(right);
      return scratchFile("wrong.py", source.replace(right, wrong));
    });
    const expected = [[], ...MISTAKES.map(([rules]) => rules)];
    const failures = await Promise.all(
      [EXAMPLE, ...wrongOnes].map((file, index) =>
        failuresOf(expected[index] ?? [], PYTHON, file, "{url}", "S1"),
      ),
    );
    expect(failures).toEqual(expected);
  });

  it("takes a loop over from a real server, and goes off when its terminal closes", async () => {
    const server = await serve("n4", "--paused", "--start", beforeHandover(1));
    const events = await watch(server);
    const example = startProgram(PYTHON, [EXAMPLE, server.url, "S2"]);
    await events.next(({ type, driver }) => type === "adapter" && driver === "payload.py");
    await server.post("clock", { action: "resume" });
    const handover = await events.next(({ type, loop }) => type.startsWith("handover") && loop === "L1");
    expect(handover).toMatchObject({ type: "handover", incoming: "S2" });
    expect([await example.stop("SIGHUP"), example.output()]).toEqual([0, "off\non\noff\n"]);
  });
});
