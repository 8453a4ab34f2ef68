const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Resolves on Ctrl-C, a `kill` or a closed terminal. Further signals are ignored: npm passes the terminal's
 * on a second time, and that must not cut the muting short. Every wait during shutdown is bounded.
 */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve());
  });
}
