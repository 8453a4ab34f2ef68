import { execFile } from "node:child_process";
import { tmpdir } from "node:os";
import { expect } from "vitest";
import { LOOPKEEPER } from "./serve.ts";

export interface Finished {
  readonly status: number | string | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs Node to its end. */
export function runNode(args: string[], cwd = tmpdir()): Promise<Finished> {
  return new Promise((resolve) =>
    execFile(process.execPath, args, { cwd, maxBuffer: Infinity }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? null) : 0, stdout, stderr }),
    ),
  );
}

/** What the built `loopkeeper` prints. It must succeed, and say nothing on stderr. */
export async function outputOf(args: string[], cwd?: string): Promise<string> {
  const { status, stdout, stderr } = await runNode([...LOOPKEEPER, ...args], cwd);
  expect({ args, status, stderr }).toEqual({ args, status: 0, stderr: "" });
  return stdout;
}

export function parseJsonLines(text: string) {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}
