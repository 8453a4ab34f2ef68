/** Takes one line about input that was accepted, but may not be what its author meant. */
export type Warn = (message: string) => void;

/** Standard output stays free for a command's result. */
export const warnOnStderr: Warn = (message) => {
  process.stderr.write(`Warning: ${message}\n`);
};
