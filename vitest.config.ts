import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { builtModules } from "./test/support/runner/built-modules.ts";
import { LongestFirst } from "./test/support/runner/longest-first.ts";
import { OPTIMISE_LATER } from "./test/support/runner/node-flags.ts";
import { SkippedReporter } from "./test/support/runner/skipped-reporter.ts";

/** Files that call `vi.mock`, which needs Vitest's own loader and a process to itself. */
const ISOLATED = ["test/server/api/limits.test.ts"];
/** Files that need only Node, but would take a sixth of the time of `npm test`. */
const STRESS = ["test/**/fuzz.test.ts", "test/end-to-end/kills.test.ts"];
/** More than there are cores, since many tests mostly wait. */
const maxWorkers = availableParallelism() + 2;

export default defineConfig({
  test: {
    setupFiles: ["test/support/runner/seed.ts"],
    globalSetup: ["test/support/runner/state-folder.ts"],
    sequence: { sequencer: LongestFirst },
    ...(process.env.CI && { reporters: ["default", new SkippedReporter()] }),
    // A missing recording is a failure. Only --update writes one.
    update: "none",
    restoreMocks: true,
    // No test asserts a speed, so these only have to catch a hang on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 50 } },
    env: {
      // Far from UTC and off the hour, so that any use of local time shows.
      TZ: "Asia/Kathmandu",
      // Where this names a file, Node parses every certificate in it at each of hundreds of starts.
      NODE_EXTRA_CA_CERTS: "",
      // The cores are already full, so more helper threads in each process would only get in each other's way.
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} --v8-pool-size=1`,
    },
    projects: [
      {
        extends: true,
        plugins: [builtModules()],
        test: {
          name: "pooled",
          include: ["test/**/*.test.ts"],
          exclude: ["test/peers/**", ...ISOLATED, ...STRESS],
          maxWorkers,
          // Files share a process, and with it the modules that are already loaded and optimised.
          isolate: false,
          // With more room for young objects, the numerical tests collect garbage less often.
          execArgv: [...OPTIMISE_LATER, "--min-semi-space-size=32", "--max-semi-space-size=64"],
          setupFiles: ["test/support/runner/shared-process.ts"],
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      { extends: true, test: { name: "isolated", include: ISOLATED, maxWorkers } },
      { extends: true, test: { name: "stress", include: STRESS, maxWorkers } },
      {
        extends: true,
        test: {
          name: "peers",
          include: ["test/peers/**/*.test.ts"],
          // One at a time and after the rest: a browser that draws in software takes every core.
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
