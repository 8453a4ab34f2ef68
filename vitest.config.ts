import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // A missing recording is a failure. Only --update writes one.
    update: "none",
    // No test asserts a speed, so these only have to catch a hang on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 20 } },
    // Far from UTC and off the hour, so that any use of local time shows.
    env: { TZ: "Asia/Kathmandu" },
    globalSetup: ["test/support/state-folder.ts"],
  },
});
