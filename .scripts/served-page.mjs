// A real server and real Chromium, for the screenshots and the console's benchmark. Run `npm run build` first.
// CHROMIUM names the browser, if it is not /usr/bin/chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const MAIN = fileURLToPath(new URL("../dist/bin/loopkeeper.js", import.meta.url));

export function launchChromium() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-lcd-text"],
  });
}

async function addressOf(child) {
  for await (const line of createInterface({ input: child.stdout })) {
    const [url] = line.match(/http:\/\/[\d.]+:\d+/) ?? [];
    if (url) return url;
  }
  throw new Error("The server ended before it printed its address.");
}

/** Runs `loopkeeper serve`, on a free port and with a journal that is thrown away, while `use` runs. */
export async function withServer(args, use) {
  const data = mkdtempSync(join(tmpdir(), "loopkeeper-"));
  const child = spawn(process.execPath, [MAIN, "serve", "--port", "0", "--data", data, ...args], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  process.once("exit", () => child.kill("SIGKILL"));
  const ended = once(child, "exit");
  try {
    const url = await addressOf(child);
    child.stdout.resume();
    const post = async (name, body = {}) => {
      const response = await fetch(`${url}/v1/${name}`, { method: "POST", body: JSON.stringify(body) });
      if (!response.ok) throw new Error(`${name}: ${await response.text()}`);
      return response.json();
    };
    const timeMs = async () => Date.parse((await (await fetch(`${url}/v1/state`)).json()).time);
    await use({ url, child, post, timeMs });
  } finally {
    child.kill("SIGKILL");
    await ended;
    rmSync(data, { recursive: true });
  }
}
