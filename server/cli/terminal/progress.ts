const WIDTH = 30;
const REDRAW_MS = 100;

export interface Progress {
  /** `share` runs from 0 to 1. Cheap enough to call often. */
  update(share: number): void;
  done(): void;
}

/** A bar on stderr, if that is a terminal. It appears only once the work has taken a moment. */
export function progressBar(label: string): Progress {
  let drawnMs = performance.now();
  let shown = false;
  return {
    update(share: number): void {
      if (!process.stderr.isTTY || performance.now() - drawnMs < REDRAW_MS) return;
      drawnMs = performance.now();
      shown = true;
      const bar = "█".repeat(Math.round(Math.min(share, 1) * WIDTH)).padEnd(WIDTH, "░");
      process.stderr.write(`\r${bar} ${`${Math.floor(share * 100)}`.padStart(3)}% ${label}\x1b[K`);
    },
    done(): void {
      if (shown) process.stderr.write("\r\x1b[K");
    },
  };
}
