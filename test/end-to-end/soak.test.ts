import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { startProgram } from "../support/serve.ts";

it("loses no event in a week with adapters and viewers coming and going", async () => {
  const soak = startProgram(process.execPath, [
    fileURLToPath(new URL("../benchmarks/soak.bench.mjs", import.meta.url)),
    "7",
  ]);
  expect(await soak.exited(), soak.output()).toBe(0);
  expect(soak.output()).toMatch(/missing from the journal: 0 of \d{3,}/);
  expect(soak.output()).toContain("differ from it: 0 of 8");
});
