import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { beforeHandover, watch } from "../support/adapters.ts";
import { failuresOf } from "../support/conformance.ts";
import { hasPythonModule, PYTHON } from "../support/python.ts";
import { scratchFile } from "../support/scratch.ts";
import { serve, startProgram } from "../support/serve.ts";

const EXAMPLE = fileURLToPath(new URL("../../docs/examples/payload.py", import.meta.url));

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

describe.skipIf(!hasPythonModule("websockets"))("the Python example", () => {
  it("passes, and with one mistake fails on that rule alone", async () => {
    const source = readFileSync(EXAMPLE, "utf8");
    const wrongOnes = MISTAKES.map(([, right, wrong]) => {
      expect(source).toContain(right);
      return scratchFile("wrong.py", source.replace(right, wrong));
    });
    const expected = [[], ...MISTAKES.map(([rules]) => rules)];
    const failures = await Promise.all(
      [EXAMPLE, ...wrongOnes].map((file) => failuresOf(PYTHON, file, "{url}", "S1")),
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
