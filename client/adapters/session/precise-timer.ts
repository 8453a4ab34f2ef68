/** `setTimeout` fires up to this much early or late, so the last stretch is polled instead. */
const POLLED_MS = 2;
const LONGEST_SLEEP_MS = 60_000;

/** Calls `task` as soon as `performance.now()` has reached `dueMs`, and never before. Returns a canceller. */
export function atMonotonic(dueMs: number, task: () => void): () => void {
  let timeout: NodeJS.Timeout | undefined;
  let immediate: NodeJS.Immediate | undefined;
  function wait(): void {
    const sleepMs = dueMs - performance.now() - POLLED_MS;
    if (sleepMs >= 1) timeout = setTimeout(check, Math.min(sleepMs, LONGEST_SLEEP_MS));
    else immediate = setImmediate(check);
  }
  function check(): void {
    if (performance.now() >= dueMs) task();
    else wait();
  }
  wait();
  return () => {
    clearTimeout(timeout);
    clearImmediate(immediate);
  };
}
