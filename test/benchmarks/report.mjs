const figure = (value) => Number(value.toPrecision(3));

function verdict(value, atMost) {
  if (atMost === undefined) return "";
  if (!(value <= atMost)) process.exitCode = 1;
  return `  (target ≤ ${atMost}: ${value <= atMost ? "met" : "MISSED"})`;
}

/** A figure beside its baseline from the same run. `atMost` limits their ratio. */
export function reportRatio(what, { value, baseline, unit, atMost }) {
  const ratio = value / baseline;
  console.log(
    `  ${what}: ${figure(value)} / ${figure(baseline)} ${unit} = ${figure(ratio)}${verdict(ratio, atMost)}`,
  );
}

export function reportValue(what, { value, unit, atMost }) {
  console.log(`  ${what}: ${figure(value)} ${unit}${verdict(value, atMost)}`);
}

/** `share` 0.5 gives the median. */
export function quantile(values, share) {
  const sorted = [...values].sort((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}
