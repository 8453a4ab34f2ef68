import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { failuresOf } from "../../support/conformance.ts";
import { LOOPKEEPER, startLoopkeeper } from "../../support/serve.ts";

const EXAMPLE = fileURLToPath(new URL("../../../docs/examples/payload.mjs", import.meta.url));

it("passes the built-in adapters, and the example on the library", async () => {
  const adapter = (kind: string, id: string) =>
    failuresOf(process.execPath, ...LOOPKEEPER, "adapter", kind, "--server", "{url}", "--id", id);
  const example = failuresOf(process.execPath, EXAMPLE, "{url}", "S1");
  const failures = await Promise.all([adapter("payload", "S1"), adapter("earth-station", "London"), example]);
  expect(failures).toEqual([[], [], []]);
});

it("says why when no adapter comes", async () => {
  const check = startLoopkeeper(["conformance", "--", process.execPath, "-e", "process.exit(3)"]);
  expect(await check.exited()).toBe(2);
  expect(check.output()).toContain("ended with 3 before it connected");
});
