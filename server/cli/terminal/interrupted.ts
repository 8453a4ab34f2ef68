const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const FIRST_PARENT = process.ppid;
const PARENT_POLL_MS = 100;

/** npx and `npm start` run a command through a shell, which a `kill` of them ends without passing the signal on. */
function whenNpmEnds(act: () => void): void {
  const { npm_lifecycle_event: event, npm_lifecycle_script: script = "" } = process.env;
  const byNpx = event === "npx" && /^\W?loopkeeper\W?$/.test(script);
  if (!byNpx && !(event === "start" && script.startsWith("node dist/bin/loopkeeper.js"))) return;
  setInterval(() => process.ppid !== FIRST_PARENT && act(), PARENT_POLL_MS).unref();
}

/**
 * Resolves on Ctrl-C, a `kill` or a closed terminal. Further signals are ignored: npm passes the terminal's
 * on a second time, and that must not cut the muting short. Every wait during shutdown is bounded.
 */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve());
    whenNpmEnds(resolve);
  });
}
