import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import type { RunState } from "../../shared/protocol/state.ts";
import { endGuards } from "./guards.ts";
import { OPTIMISE_LATER } from "./runner/node-flags.ts";

const MAIN = fileURLToPath(new URL("../../dist/bin/loopkeeper.js", import.meta.url));

/** The arguments with which Node runs the built command. */
export const LOOPKEEPER = [...OPTIMISE_LATER, MAIN];

export interface Started {
  readonly child: ChildProcess;
  /** All that it has printed so far, on stdout and stderr. */
  output(): string;
  /** Resolves with the first match in its output, and fails if it exits first. */
  printed(pattern: RegExp): Promise<RegExpMatchArray>;
  /** Resolves with the exit code. */
  exited(): Promise<number | null>;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Starts a program for the length of the present test. */
export function startProgram(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Started {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], env: { ...process.env, ...env } });
  let output = "";
  const exit = once(child, "close").then(([code]) => code as number | null);
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      child.emit("printed");
    });
  }
  const stop = (signal: NodeJS.Signals = "SIGINT") => {
    child.kill(signal);
    return exit;
  };
  onTestFinished(async () => {
    child.kill("SIGKILL");
    endGuards(output);
    await exit;
  });
  return {
    child,
    output: () => output,
    exited: () => exit,
    stop,
    printed: (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => {
          const match = output.match(pattern);
          if (match) resolve(match);
        };
        child.on("printed", look);
        look();
        exit.then((code) =>
          reject(new Error(`It exited with ${code} before printing ${pattern}:\n${output}`)),
        );
      }),
  };
}

/** Starts the built `loopkeeper` for the length of the present test. */
export function startLoopkeeper(args: string[], env: NodeJS.ProcessEnv = {}): Started {
  return startProgram(process.execPath, [...LOOPKEEPER, ...args], env);
}

export interface Served extends Started {
  readonly url: string;
  state(): Promise<RunState>;
  /** POSTs to `/v1/NAME`, and returns the status with the parsed body. */
  post(name: string, body: unknown): Promise<{ status: number; body: Record<string, unknown> }>;
}

/** Waits until a started `serve` or the like prints its address. */
export async function whenServing(started: Started): Promise<Served> {
  const [url] = await started.printed(/http:\/\/[\d.]+:\d+(?=\s)/);
  return {
    ...started,
    url,
    state: async () => (await fetch(`${url}/v1/state`)).json() as Promise<RunState>,
    post: async (name, body) => {
      const response = await fetch(`${url}/v1/${name}`, { method: "POST", body: JSON.stringify(body) });
      return { status: response.status, body: (await response.json()) as Record<string, unknown> };
    },
  };
}

/** Runs `loopkeeper serve`, on a free port unless the arguments name one. */
export function serve(...args: string[]): Promise<Served> {
  return whenServing(startLoopkeeper(["serve", "--port", "0", ...args]));
}
