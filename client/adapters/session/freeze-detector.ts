/** An adapter that has stood still for this long counts as frozen. */
export const FROZEN_MS = 2000;

/**
 * Lets a process find out that it has been frozen, by SIGSTOP or a blocked event loop. Whatever runs first
 * afterwards must ask, since there is no telling which timer or socket that will be.
 */
export class FreezeDetector {
  /** Called once for each freeze, with its length. */
  onWake: (frozenMs: number) => void = () => {};
  #lastBeatMs: number | undefined;

  /** To be called several times a second. Nothing is detected before the first call. */
  beat(): void {
    this.justWoke();
    this.#lastBeatMs = performance.now();
  }

  /** True for the first caller after a freeze, and `onWake` has then been called. */
  justWoke(): boolean {
    const nowMs = performance.now();
    const frozenMs = nowMs - (this.#lastBeatMs ?? nowMs);
    if (frozenMs < FROZEN_MS) return false;
    this.#lastBeatMs = nowMs;
    this.onWake(frozenMs);
    return true;
  }
}
