import { setFlagsFromString } from "node:v8";

/** Collecting eagerly while the modules load would add a fifth to the start-up. */
const START_UP_MS = 800;

/**
 * For a process that runs for months and keeps little. On a machine with memory to spare, V8 would let garbage
 * grow to several times the live heap. It cannot be a flag of `node`, since npm's shims pass none.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setTimeout(() => setFlagsFromString("--optimize-for-size"), START_UP_MS).unref();
}
