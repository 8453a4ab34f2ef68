import type { WebSocketRoute } from "playwright-core";
import { describe, expect, it } from "vitest";
import { chromiumPath, press, textOf, withChromium } from "../../support/browser.ts";
import { serve } from "../../support/serve.ts";

const START = ["--start", "2026-01-01T00:10:00Z"];

const observedIn = (loop) => `[aria-label="Loop ${loop}"] .observed`;
const opacityOf = (page) =>
  page.locator(".loop-cards").evaluate((cards) => Number(getComputedStyle(cards).opacity));

describe.skipIf(!chromiumPath)("the dashboard in Chromium", () => {
  const open = withChromium();

  async function openPaused(config = "n4", options = {}) {
    const server = await serve(config, "--paused", ...START);
    const opened = await open(server.url, options);
    await textOf(opened.page, ".pace").toBe("Paused at 1×");
    return { server, ...opened };
  }

  /** Payloads take two seconds of simulation time to come on. */
  async function light(page) {
    await press(page, "Resume");
    await textOf(page, ".status-bar .badge").toMatch(/(\d+) of \1 loops lit$/);
  }

  it("shows a loop's holder change, with no console error", async () => {
    const { server, page, problems } = await openPaused();
    await light(page);
    const outgoing = (await server.state()).loops[0].satellite;
    const incoming = await page.locator('[aria-label="Loop L1"] .next .planned').textContent();
    await textOf(page, observedIn("L1")).toBe(outgoing);
    expect(incoming).not.toBe(outgoing);

    await page.getByLabel("Rate", { exact: true }).selectOption("3600");
    await textOf(page, observedIn("L1")).toBe(incoming);
    await press(page, "Pause");
    await page.getByLabel("Filter the events").fill("L1 handed");
    await textOf(page, ".log ol").toContain(`L1 was handed over from ${outgoing} to ${incoming}`);
    expect(problems).toEqual([]);
  });

  it("steps, jumps, skips, changes rate and locks the server's clock", async () => {
    const { server, page, problems } = await openPaused();
    await press(page, "Step");
    await textOf(page, ".now time").toBe("2026-01-01 00:10:01");

    await page.getByLabel("Time to jump to").fill("2027-03-04 05:06:07");
    await press(page, "Jump");
    await textOf(page, ".now time").toBe("2027-03-04 05:06:07");
    expect((await server.state()).time).toBe("2027-03-04T05:06:07.000Z");

    await press(page, "Next handover");
    await expect.poll(() => page.locator(".countdown dd").allTextContents()).toContain("00:00:10");

    await page.getByLabel("Rate", { exact: true }).selectOption("100000");
    await textOf(page, ".pace").toBe("Paused at 100,000×");

    await press(page, "Lock to UTC");
    await textOf(page, ".pace").toBe("Locked to UTC");
    await textOf(page, ".mode").toBe("SIMULATED");
    expect(await page.getByRole("button", { name: "Step" }).isDisabled()).toBe(true);
    await press(page, "Unlock from UTC");
    await textOf(page, ".pace").toBe("Running at 1×");
    await textOf(page, ".mode").toBe("REHEARSAL");
    expect(problems).toEqual([]);
  });

  it("gives the server's reason for a refusal", async () => {
    const { page } = await openPaused();
    await page.getByLabel("Time to jump to").fill("2026-02-30");
    await press(page, "Jump");
    await textOf(page, '[role="alert"]').toContain('"2026-02-30" is no date in the calendar');
  });

  it("obeys its keys, but not while the user types", async () => {
    const { server, page } = await openPaused("n4", { colorScheme: "dark" });
    await page.keyboard.press("/");
    await page.keyboard.type("spn");
    expect(await page.getByLabel("Filter the events").inputValue()).toBe("spn");
    for (const key of ["Escape", "s", "]", "t"]) await page.keyboard.press(key);
    await textOf(page, ".pace").toBe("Paused at 2×");
    expect((await server.state()).time).toBe("2026-01-01T00:10:01.000Z");
    await page.reload();
    expect(await page.locator("html").getAttribute("data-theme")).toBe("light");
  });

  it("greys everything while a server that is still connected sends nothing", async () => {
    const { server, page } = await openPaused();
    server.child.kill("SIGSTOP");
    await textOf(page, ".connection").toContain("STALE: the server has stopped sending");
    expect(await opacityOf(page)).toBeLessThan(1);
    expect(await page.getByRole("button", { name: "Resume" }).isDisabled()).toBe(true);
    server.child.kill("SIGCONT");
    await textOf(page, ".connection").toContain("Connected");
    expect(await opacityOf(page)).toBe(1);
  });

  it("says that time stands still while lockstep waits, before any alarm does", async () => {
    const server = await serve("n4", "--lockstep", "S3", "--lockstep-timeout", "3600", ...START);
    const { page } = await open(`${server.url}/#view=wall`);
    await textOf(page, ".headline").toMatch(/Time stands still.*No alarms/);
    await textOf(page, ".status-bar").not.toContain("Running");
  });

  it("is stale, though frames go on, once it could not read an event", async () => {
    const { page } = await openPaused();
    let toPage: WebSocketRoute;
    await page.routeWebSocket(/socket\.io/, (socket) => {
      socket.connectToServer();
      toPage = socket;
    });
    await page.reload();
    await textOf(page, ".connection").toContain("Connected");
    toPage.send('42["events",[null]]');
    await textOf(page, ".connection").toContain("STALE: the page could not read");
  });

  it("is stale when the server stops, and whole again when another run takes its place", async () => {
    const { server, page, problems } = await openPaused();
    await light(page);
    await server.stop("SIGKILL");
    await textOf(page, ".connection").toContain("STALE: no connection");
    expect(await page.locator(".status-bar").textContent()).not.toContain("loops lit");

    await serve("n8", "--port", new URL(server.url).port, ...START);
    await textOf(page, ".status-bar .badge").toContain("8 of 8 loops lit");
    await page.getByLabel("Filter the events").fill("run started");
    await expect
      .poll(() => page.locator(".log li .text").allTextContents())
      .toEqual([
        "The run started at 1×.",
        expect.stringContaining("restarted"),
        "The run started at 1×, paused.",
      ]);
    // Chromium itself logs each attempt to reach a server that is down.
    expect(problems.filter((problem) => !problem.startsWith("WebSocket connection"))).toEqual([]);
  });

  it("draws only the log's rows in view, and holds them still while events arrive", async () => {
    const { page } = await openPaused();
    await page.getByLabel("Events to show").selectOption("all");
    await page.getByLabel("Rate", { exact: true }).selectOption("30000");
    await press(page, "Resume");
    const shown = async () => Number((await page.getByText(/ shown$/).textContent()).replace(/\D/g, ""));
    await expect.poll(shown).toBeGreaterThan(300);

    await page.locator(".log .scroller").evaluate((scroller) => scroller.scrollTo({ top: 2000 }));
    await page.getByRole("button", { name: "Back to newest" }).waitFor();
    const rows = () =>
      page.locator(".log li").evaluateAll((items) => items.map((item) => Number(item.dataset.seq)));
    const before = await rows();
    expect(before.length).toBeLessThan(30);
    expect(before).toEqual(before.map((_, index) => before[0] - index));
    const count = await shown();
    await expect.poll(shown).toBeGreaterThan(count + 200);
    expect(await rows()).toEqual(before);

    await press(page, "Back to newest");
    await expect.poll(async () => (await rows())[0]).toBeGreaterThan(count + 200);
  });
});
