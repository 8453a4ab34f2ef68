import { spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { hasHamlib } from "./hamlib.ts";
import { needProgram } from "./needs.ts";
import { scratchFolder } from "./scratch.ts";

/** Use as `describe.skipIf(!hasSerialHamlib)`. */
export const hasSerialHamlib = hasHamlib && Boolean(needProgram("socat"));

/**
 * The path of a pseudo-terminal with a device at its other end. `answer` gets each message without its `end`, with
 * one character to a byte, and gives the whole reply, or undefined for silence.
 */
export async function serialPort(end: string, answer: (message: string) => string | undefined) {
  const path = join(scratchFolder(), "tty");
  const socat = spawn("socat", [`PTY,rawer,link=${path}`, "STDIO"], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void socat.kill("SIGKILL"));
  socat.stdin.on("error", () => {});
  let unfinished = "";
  socat.stdout.setEncoding("latin1").on("data", (text: string) => {
    const messages = (unfinished + text).split(end);
    unfinished = messages.pop() ?? "";
    for (const message of messages) socat.stdin.write(answer(message) ?? "", "latin1");
  });
  await expect.poll(() => existsSync(path)).toBe(true);
  // Hamlib 4.0 takes a path outside /dev for the name of a host.
  return realpathSync(path);
}
