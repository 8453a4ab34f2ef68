/** From one instant to another, both included. */
export interface Interval {
  readonly fromMs: number;
  readonly toMs: number;
}
