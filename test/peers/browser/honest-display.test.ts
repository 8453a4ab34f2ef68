import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { startAdapter } from "../../support/adapters.ts";
import {
  chromiumPath,
  overflowing,
  press,
  seriousFindings,
  textOf,
  withChromium,
} from "../../support/browser.ts";
import { dummyRadio, hasHamlib } from "../../support/hamlib.ts";
import { molniyaConfig } from "../../support/molniya.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";
import { serve } from "../../support/serve.ts";

const START = ["--start", "2026-01-01T00:10:00Z"];
const TUNDRA = fileURLToPath(new URL("../../../sim-config/elements/tundra.3le", import.meta.url));

const card = (loop) => `[aria-label="Loop ${loop}"]`;
const styleOf = (page: Page, selector: string, name: string) =>
  page.locator(selector).evaluate((element, name) => getComputedStyle(element)[name], name);
const show = (page: Page, hash: string) => page.evaluate(`location.hash = ${JSON.stringify(hash)}`);

/** Monitor and the wall fit the screen and pass axe-core, in both themes. It ends on the wall. */
async function expectReadable(page: Page) {
  for (const view of ["monitor", "wall"]) {
    await show(page, `view=${view}`);
    await page.locator(`main[data-view="${view}"]`).waitFor();
    await expect.poll(() => overflowing(page)).toEqual([]);
    for (const _ of ["one theme", "the other"]) {
      await page.keyboard.press("t");
      expect(await seriousFindings(page), view).toEqual([]);
    }
  }
}

describe.skipIf(!chromiumPath)("a console that never shows all well when it is not", () => {
  const open = withChromium();

  it("says SIMULATED under --live with no adapter, and has no green reading in any view", async () => {
    const server = await serve("n4", "--live");
    const { page, problems } = await open(`${server.url}/#view=wall`);
    await textOf(page, ".headline .lit").toContain("4 of 4 loops lit all simulated");
    await textOf(page, ".mode").toBe("SIMULATED");
    await textOf(page, `${card("L1")} .badge`).toContain("LIT, SIMULATED");
    expect(await styleOf(page, card("L1"), "backgroundImage")).toContain("repeating-linear-gradient");
    await expectReadable(page);
    for (const view of ["wall", "monitor", "handover", "stations", "routes", "operate", "events"]) {
      await show(page, `view=${view}`);
      await textOf(page, `main[data-view="${view}"]`).toMatch(/simulated/i);
      expect(await page.locator('[data-tone="good"]').allTextContents(), view).toEqual(["● Connected"]);
    }
    expect(problems).toEqual([]);
  });

  it("says that a rehearsal is simulated, without the stripes", async () => {
    const server = await serve("n4", ...START);
    const { page } = await open(server.url);
    await textOf(page, ".status-bar .loops").toContain("4 of 4 loops lit");
    await textOf(page, ".status-bar .evidence").toBe("all simulated");
    await textOf(page, `${card("L1")} .evidence`).toBe("Simulated");
    expect(await styleOf(page, card("L1"), "backgroundImage")).toBe("none");
  });

  it.skipIf(!hasHamlib)(
    "tells a real radio's loop from the simulated ones, and doubts it once it is silent",
    async () => {
      const [server, radio] = await Promise.all([serve("n4", ...START), dummyRadio()]);
      const adapter = await startAdapter(server, "payload", "S3", "--rigctld", radio.address);
      const { page } = await open(`${server.url}/#view=wall`);
      await textOf(page, ".headline .lit").toContain("4 of 4 loops lit 3 simulated, 1 measured");
      await textOf(page, `${card("L1")} .evidence`).toBe("Measured");
      const colourOf = (loop) => styleOf(page, `${card(loop)} .observed`, "color");
      expect(await colourOf("L1")).not.toBe(await colourOf("L2"));

      await adapter.stop("SIGKILL");
      for (const _ of ["the southern loops", "L1"]) await server.post("clock", { action: "skip", leadS: 0 });
      await textOf(page, `${card("L1")} .observed`).toBe("S2");
      await textOf(page, card("L1")).toContain("S3 does not report, and may still be on");
      await textOf(page, ".headline .lit").toContain("1 unconfirmed");

      await server.post("clock", { action: "lock" });
      await textOf(page, ".mode").toBe("PARTLY SIMULATED");
    },
  );

  it("counts down to the interlock's dark time, and gives its cause and its end", async () => {
    const config = {
      epoch: "2026-01-01T00:00:00Z",
      constellation: { elements: TUNDRA, loops: [{ id: "L1", satellites: ["TUNDRA-*"] }] },
      safety: { minGsoSeparationDeg: 47 },
    };
    const server = await serve(scratchFile("interlock.json", JSON.stringify(config)));
    await expect.poll(async () => (await server.state()).loops[0].nextDark?.kind).toBe("interlock");
    await server.post("clock", { action: "pause" });
    const { from, until, cause } = (await server.state()).loops[0].nextDark;
    const jump = (byS) =>
      server.post("clock", { action: "jump", time: new Date(Date.parse(from) + byS * 1000).toISOString() });
    const { page } = await open(`${server.url}/#view=wall`);
    await textOf(page, ".headline .next").toContain("L1 goes dark in");
    expect(await page.locator(".headline .next").getAttribute("data-tone")).toBe("plain");

    await jump(-15);
    await textOf(page, '.headline .next[data-tone="caution"]').toContain("L1 goes dark in 00:00:15");
    await textOf(page, ".headline .detail").toContain(`because ${cause}`);
    await textOf(page, `${card("L1")} .countdown`).toBe("▲ Dark in00:00:15");
    await expectReadable(page);

    await jump(15);
    await textOf(page, `${card("L1")} .remark`).toContain(`Dark until ${until.slice(11, 19)}: ${cause}`);
    await textOf(page, `${card("L1")} .countdown dt`).toBe("Dark ends in");
    await server.post("clock", { action: "resume" });
    await show(page, "view=operate&alarm=loop-dark/L1");
    await textOf(page, ".procedure header").toContain("Loop dark");
    expect(await page.locator(".procedure .steps button").count()).toBe(0);
  });

  it("offers to unmute the holder of a loop that a mute has darkened", async () => {
    const server = await serve("n4", ...START);
    await server.post("action", { action: "mute", target: "S3" });
    const { page } = await open(`${server.url}/#view=operate&alarm=loop-dark/L1`);
    await page.locator(".procedure").getByRole("button", { name: "Unmute S3" }).click();
    await textOf(page, ".status-bar .loops").toContain("4 of 4 loops lit");
  });

  it("shows standing overrides on Monitor and the wall, though every loop is lit", async () => {
    const server = await serve("n4", ...START);
    const { page } = await open(server.url);
    await textOf(page, ".status-bar .loops").toContain("4 of 4 loops lit");
    expect(await page.locator(".notices").count()).toBe(0);
    for (const target of ["S5", "S9", "Quito"]) await server.post("action", { action: "mute", target });
    await textOf(page, ".notices").toBe("▲ Muted: S5, S9, Quito");

    await server.post("action", { action: "mute", target: "all" });
    await textOf(page, ".status-bar .loops").toContain("4 dark");
    await expectReadable(page);
    await textOf(page, ".notices").toBe("▲ Muted: 18 satellites, 13 stations");
  });

  it("warns of an action that the server could not store", async () => {
    const server = await serve("n4", ...START);
    const { page } = await open(`${server.url}/#view=operate`);
    await page.routeWebSocket(/socket\.io/, (socket) => {
      socket
        .connectToServer()
        .onMessage((message) => socket.send(String(message).replace('{"done":', '{"stored":false,"done":')));
    });
    await page.reload();
    await page.getByLabel("Target").selectOption("S5");
    await press(page, "Send");
    await textOf(page, '.actions .outcome [data-tone="caution"]').toContain("S5");
  });

  it("keeps a live run's timeline across a restart, with the stop as unknown", async () => {
    const flags = ["n4", "--live", "--data", scratchFolder()];
    const server = await serve(...flags);
    const { page } = await open(`${server.url}/#spanMs=120000`);
    const summary = () =>
      expect.poll(() => page.locator(".timeline .lanes canvas").getAttribute("aria-label"));
    await textOf(page, ".status-bar .loops").toContain("4 of 4 loops lit");
    const target = (await server.state()).loops[0].satellite;
    await server.post("action", { action: "mute", target });
    await textOf(page, ".status-bar .loops").toContain("1 dark");
    await server.post("action", { action: "unmute", target });
    await textOf(page, ".status-bar .loops").toContain("4 of 4 loops lit");
    await server.stop("SIGKILL");

    await serve(...flags, "--port", new URL(server.url).port);
    await summary().toMatch(/4 unknown spans, \d+ gaps? in view/);
  });

  it("gives the age of the elements, as a warning once they are stale", async () => {
    const server = await serve("tundra", "--paused", "--start", "2026-01-04T01:00:00Z");
    const { page } = await open(`${server.url}/#view=wall`);
    await textOf(page, '.notices [data-tone="plain"]').toBe("Elements: up to 3 days old");
    await server.post("clock", { action: "jump", time: "2026-05-10T01:00:00Z" });
    await textOf(page, '.notices [data-tone="caution"]').toBe(
      "▲ Stale elements: 3 of 3 sets, up to 129 days old",
    );
  });

  it("moves a loop that has several places on its card and on the map together", async () => {
    const server = await serve(molniyaConfig(), "--paused", "--start", "2026-01-01T01:00:00Z");
    const { page } = await open(`${server.url}/#layers=`);
    /** The longitude of the middle of all that has the loop's colour, on a map that is centred on Greenwich. */
    const drawnLonDeg = () =>
      page
        .locator(".map .layers canvas")
        .last()
        .evaluate((canvas: HTMLCanvasElement) => {
          const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const xs = [];
          // Only a loop's ring is this faint over a wide area.
          for (let at = 0; at < data.length; at += 4)
            if (Math.abs(data[at + 3] - 0.16 * 255) < 1) xs.push((at / 4) % width);
          return (360 * xs.sort((a, b) => a - b)[Math.floor(xs.length / 2)]) / width - 180;
        });
    const sides = [];
    for (const time of ["2026-01-01T01:00:00Z", "2026-01-01T13:00:00Z"]) {
      await server.post("clock", { action: "jump", time });
      await server.post("clock", { action: "resume" });
      await textOf(page, ".now time").toContain(time.slice(11, 16));
      const [, lonDeg, side] = (await page.locator(".place").textContent()).match(
        /(\d+)°([EW]), one of 2 places/,
      );
      const cardLonDeg = side === "E" ? +lonDeg : -lonDeg;
      await expect.poll(async () => Math.abs((await drawnLonDeg()) - cardLonDeg)).toBeLessThan(45);
      sides.push(side);
    }
    expect(sides.toSorted()).toEqual(["E", "W"]);
  });
});
