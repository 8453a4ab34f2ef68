import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** The process ids of the guards that an adapter has announced, oldest first. */
export function guardsIn(output: string): number[] {
  return [...output.matchAll(/Guarded by process (\d+)/g)].map(([, pid]) => Number(pid));
}

/** False also for one that has ended and that nobody has reaped, or whose id has gone to another program. */
export function guardRuns(pid: number): boolean {
  try {
    const title =
      process.platform === "linux"
        ? readFileSync(`/proc/${pid}/cmdline`)
        : execFileSync("ps", ["-o", "args=", "-p", `${pid}`]);
    return String(title).startsWith("device-guard");
  } catch {
    return false;
  }
}

/** A guard whose device has gone with the test would go on trying for a minute. */
export function endGuards(output: string): void {
  for (const pid of guardsIn(output).filter(guardRuns)) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  }
}
