import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { needProgram } from "./needs.ts";

/** Use as `describe.skipIf(!chromiumPath)`. */
export const chromiumPath = needProgram("chromium", "chromium-browser", "google-chrome");

export interface Opened {
  readonly page: Page;
  /** Console errors and warnings, uncaught exceptions, and requests to any other host. */
  readonly problems: string[];
}

/** Runs one Chromium for the enclosing suite. What it returns opens a page for the length of a test. */
export function withChromium(): (url: string, options?: BrowserContextOptions) => Promise<Opened> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath });
  });
  afterAll(() => browser?.close());

  return async (url, options) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    onTestFinished(() => page.close());
    const problems: string[] = [];
    page.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) problems.push(message.text());
    });
    page.on("pageerror", (error) => problems.push(String(error)));
    page.on("request", (request) => {
      if (!request.url().startsWith(url)) problems.push(`Requested ${request.url()}`);
    });
    await page.goto(url);
    return { page, problems };
  };
}
