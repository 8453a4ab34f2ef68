// Makes the pictures in docs/images from a real server in real Chromium. Run `npm run build` first.
// CHROMIUM names the browser, if it is not /usr/bin/chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SERVE = ["serve", "n4", "--port", "0", "--rate", "300", "--paused", "--start", "2026-01-01T00:10:00Z"];

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const server = spawn(process.execPath, ["dist/bin/loopkeeper.js", ...SERVE], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const [printed] = await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: "dark" });
  await page.goto(String(printed).match(/http:\/\/[\d.:]+\d/)[0]);

  // Past a few handovers, and on until the next ones have been commanded.
  await page.getByLabel("Rate").selectOption("3600");
  await page.getByRole("button", { name: "Resume" }).click();
  await page.locator(".loop-card .last").nth(3).waitFor();
  await page.getByLabel("Rate").selectOption("300");
  await page.getByText("accepted").first().waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: "docs/images/dashboard.png" });
} finally {
  server.kill("SIGINT");
  await browser.close();
}
