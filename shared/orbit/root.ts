const MAX_ROUNDS = 200;

/**
 * Narrows down where `f` passes from below zero, at `low`, to zero or above, at `high`. Returns a value at
 * which it has done so, within `tolerance` of one at which it has not. NaN counts as below zero.
 */
export function findRise(f: (at: number) => number, low: number, high: number, tolerance: number): number {
  let [atLow, atHigh] = [f(low), f(high)];
  let lastSide = 0;
  for (let round = 0; high - low > tolerance && round < MAX_ROUNDS; round++) {
    // The Illinois form of false position, with a bisection now and then in case `f` is not smooth.
    const share = round % 4 === 3 ? 0.5 : atLow / (atLow - atHigh);
    const guess = low + (high - low) * (share >= 0 && share <= 1 ? share : 0.5);
    const at = Math.min(Math.max(guess, low + tolerance / 2), high - tolerance / 2);
    const value = f(at);
    if (value >= 0) {
      if (lastSide > 0) atLow /= 2;
      [high, atHigh, lastSide] = [at, value, 1];
    } else {
      if (lastSide < 0) atHigh /= 2;
      [low, atLow, lastSide] = [at, value, -1];
    }
  }
  return high;
}
