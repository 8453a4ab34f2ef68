/** Student's t at 97.5%, for 1 to 10 degrees of freedom. */
const T_TABLE = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
const Z = 1.959964;
const TAIL = 0.025;

function studentT(freedom: number): number {
  // Beyond the table, Fisher's expansion is good to 0.001.
  return (
    T_TABLE[freedom - 1] ??
    Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2)
  );
}

export interface Estimate {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

/**
 * The mean of independent availabilities, with its 95% interval by Student's t. Runs that all agree show no
 * spread, which is no proof that there is none: the interval then allows for the share of runs that could
 * differ without one of them having been drawn.
 */
export function estimateAvailability(values: readonly number[]): Estimate {
  const count = values.length;
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  if (values.every((value) => value === values[0])) {
    const agreeing = TAIL ** (1 / count);
    return { mean, low: mean * agreeing, high: 1 - (1 - mean) * agreeing };
  }
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
  const half = studentT(count - 1) * Math.sqrt(variance / count);
  return { mean, low: Math.max(0, mean - half), high: Math.min(1, mean + half) };
}
