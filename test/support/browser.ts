import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { needProgram } from "./needs.ts";

/** Use as `describe.skipIf(!chromiumPath)`. */
export const chromiumPath = needProgram("chromium", "chromium-browser", "google-chrome");

export interface Opened {
  readonly page: Page;
  /** Console errors and warnings, uncaught exceptions, and requests to any other host. */
  readonly problems: string[];
}

/** What Chromium's software renderer says of itself, whatever a page does. */
const RENDERER_NOISE = /GL Driver Message|software WebGL/;

/** Runs one Chromium for the enclosing suite. What it returns opens a page for the length of a test. */
export function withChromium(
  ...args: string[]
): (url: string, options?: BrowserContextOptions) => Promise<Opened> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath, args });
  });
  afterAll(() => browser?.close());

  return async (url, options) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    onTestFinished(() => page.close());
    const problems: string[] = [];
    page.on("console", (message) => {
      if (["error", "warning"].includes(message.type()) && !RENDERER_NOISE.test(message.text()))
        problems.push(message.text());
    });
    page.on("pageerror", (error) => problems.push(String(error)));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) problems.push(`Requested ${request.url()}`);
    });
    page.on("websocket", (socket) => {
      if (new URL(socket.url()).host !== new URL(url).host) problems.push(`Opened ${socket.url()}`);
    });
    await page.goto(url);
    return { page, problems };
  };
}

/** Polls the text of the first element that matches. */
export function textOf(page: Page, selector: string) {
  return expect.poll(() => page.locator(selector).first().textContent());
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).first().click();
}

/** What axe-core finds on the page as it stands that is serious or critical. */
export async function seriousFindings(page: Page): Promise<string[]> {
  if (await page.evaluate("typeof axe === 'undefined'")) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    );
}

/** The boxes whose content does not fit them, and the headers that cut a text short. */
export function overflowing(page: Page, scrolls = false) {
  const boxes = `.status-bar, .toolbar, .headline, .loop-cards, .loop-card, .lanes, .panel, .panel > header, td.number, th`;
  return page.locator(`html, ${boxes}`).evaluateAll(
    (all, scrolls) =>
      all
        .filter(
          (box) =>
            box.scrollWidth > box.clientWidth + 1 ||
            (box.scrollHeight > box.clientHeight + 1 && !(scrolls && box.tagName === "HTML")),
        )
        .filter((box) => box.checkVisibility({ visibilityProperty: true }))
        .map(
          (box) =>
            `${box.closest("main")?.dataset.view} ${box.className || box.tagName} ${box.textContent.slice(0, 30)}`,
        ),
    scrolls,
  );
}
