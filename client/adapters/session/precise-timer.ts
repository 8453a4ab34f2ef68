/** `setTimeout` fires up to this much early or late, so the end of the wait is polled instead. */
const POLLED_MS = 2;
/** Linux lets a long sleep overrun by a thousandth of its length, or five for a process that is nice. */
const SLEPT_SHARE = 0.99;
const LONGEST_SLEEP_MS = 60_000;

/** Calls `task` as soon as `performance.now()` has reached `dueMs`, and never before. Returns a canceller. */
export function atMonotonic(dueMs: number, task: () => void): () => void {
  let timeout: NodeJS.Timeout | undefined;
  let immediate: NodeJS.Immediate | undefined;
  function wait(): void {
    const sleepMs = (dueMs - performance.now()) * SLEPT_SHARE - POLLED_MS;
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
