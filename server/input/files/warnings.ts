/** Takes one line about input that was accepted, but may not be what its author meant. */
export type Warn = (message: string) => void;

const MAX_LISTED = 10;

/** Standard output stays free for a command's result. */
export const warnOnStderr: Warn = (message) => {
  process.stderr.write(`Warning: ${message}\n`);
};

/** The first few lines, and a count of the rest. */
export function abridged(lines: readonly string[]): string[] {
  const rest = lines.length - MAX_LISTED;
  return rest > 0 ? [...lines.slice(0, MAX_LISTED), `…and ${rest} more.`] : [...lines];
}
