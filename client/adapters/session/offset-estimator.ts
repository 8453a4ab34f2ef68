/** Twice the tolerance of a common crystal: how fast two machines' clocks can part. */
const MAX_DRIFT = 100e-6;
const KEPT_EXCHANGES = 64;

interface Exchange {
  readonly sentMs: number;
  readonly serverMs: number;
  readonly receivedMs: number;
}

/**
 * Bounds the server's monotonic clock against this machine's. The server read its clock at some moment
 * between a request and its reply, so each exchange gives an interval for the offset, and the truth lies in
 * all of them. That holds however uneven the two directions are, which an average would not.
 */
export class OffsetEstimator {
  #exchanges: Exchange[] = [];
  #halfWidthMs = 0;
  #atMs = 0;
  /** Server minus local. */
  offsetMs = 0;
  roundTripMs = 0;

  add(exchange: Exchange): void {
    const agreeing: Exchange[] = [];
    let [low, high] = [-Infinity, Infinity];
    for (const past of [exchange, ...this.#exchanges].slice(0, KEPT_EXCHANGES)) {
      const driftMs = (exchange.receivedMs - past.sentMs) * MAX_DRIFT;
      const narrowedLow = Math.max(low, past.serverMs - past.receivedMs - driftMs);
      const narrowedHigh = Math.min(high, past.serverMs - past.sentMs + driftMs);
      // A contradiction means that the server restarted or a machine slept: forget all before it.
      if (narrowedLow > narrowedHigh) break;
      [low, high] = [narrowedLow, narrowedHigh];
      agreeing.push(past);
    }
    if (agreeing.length === 0) return;
    this.#exchanges = agreeing;
    this.#halfWidthMs = (high - low) / 2;
    this.#atMs = exchange.receivedMs;
    this.offsetMs = (low + high) / 2;
    this.roundTripMs = exchange.receivedMs - exchange.sentMs;
  }

  /** The most by which `offsetMs` can be wrong. It grows while no exchange arrives. */
  uncertaintyMs(localMs: number): number {
    return this.#halfWidthMs + (localMs - this.#atMs) * MAX_DRIFT;
  }
}
