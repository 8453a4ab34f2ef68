import { describe, expect, it } from "vitest";
import {
  chromiumPath,
  overflowing,
  press,
  seriousFindings,
  textOf,
  withChromium,
} from "../../support/browser.ts";
import { scratchFile } from "../../support/scratch.ts";
import { serve } from "../../support/serve.ts";

const START = ["--start", "2026-01-01T02:40:00Z"];
/** Each view, with something that is there only once it has its data. */
const VIEWS = {
  monitor: ".loop-card",
  handover: ".affected td",
  stations: ".line-chart canvas",
  routes: ".services td",
  operate: ".adapters td",
  instruct: ".score .figures",
  events: ".log li",
  wall: ".loop-card",
};

async function show(page, view, rest = "") {
  await page.evaluate(`location.hash = ${JSON.stringify(`view=${view}${rest}`)}`);
  await page.locator(`main[data-view="${view}"] ${VIEWS[view]}`).first().waitFor();
}

describe.skipIf(!chromiumPath)("the console's views in Chromium", () => {
  const open = withChromium();

  async function openLit(config, hash = "", options = {}) {
    const server = await serve(config, ...START);
    await expect
      .poll(async () => (await server.state()).loops.every(({ satellite }) => satellite))
      .toBe(true);
    await server.post("clock", { action: "pause" });
    return { server, ...(await open(`${server.url}/${hash}`, options)) };
  }

  async function breakALoop(server) {
    const { satellite } = (await server.state()).loops[0];
    await server.post("inject-fault", { fault: "satellite-failed", target: satellite });
    await server.post("action", { action: "inhibit", target: satellite });
    await server.post("clock", { action: "skip" });
  }

  it.each(["dark", "light"])(
    "has no serious axe-core finding in any %s view, with alarms",
    async (colorScheme) => {
      const { server, page, problems } = await openLit("n4", "", { colorScheme });
      await breakALoop(server);
      await textOf(page, ".alarm-count").toContain("new");
      for (const view of Object.keys(VIEWS)) {
        await show(page, view, "&from=London&to=Tokyo");
        expect(await seriousFindings(page), view).toEqual([]);
      }
      expect(problems).toEqual([]);
    },
  );

  it.each(["n4", "n8-four-tracks", "tundra"])(
    "fits every view of %s, with alarms, on each screen",
    async (config) => {
      const { server, page, problems } = await openLit(config);
      await breakALoop(server);
      await textOf(page, ".alarm-count").toContain("new");
      for (const [width, height] of [
        [1280, 720],
        [1920, 1080],
        [768, 1024],
      ]) {
        await page.setViewportSize({ width, height });
        for (const view of Object.keys(VIEWS)) {
          await show(page, view);
          await expect
            .poll(() => overflowing(page, width < 1000), { timeout: 10_000, message: `${view} at ${width}` })
            .toEqual([]);
        }
      }
      expect(problems).toEqual([]);
    },
  );

  it("asks nothing of a server that allows nothing, and says what is missing", async () => {
    const { page, problems } = await openLit("n4");
    const asked = [];
    await page.routeWebSocket(/socket\.io/, (socket) => {
      const server = socket.connectToServer();
      server.onMessage((message) => socket.send(String(message).replace(/"may":\[.*?\]/, '"may":[]')));
      socket.onMessage((message) => {
        if (/^42/.test(String(message))) asked.push(message);
        server.send(message);
      });
    });
    await page.reload();
    await textOf(page, ".toolbar").toContain("No clock controls. This server is read-only.");
    for (const [view, says] of [
      ["monitor", "only the present and the next holder"],
      ["handover", "L1: S3 → S2"],
      ["stations", "only the present and the next holder"],
      ["routes", "does not answer requests for routes"],
      ["operate", "read-only"],
    ]) {
      await show(page, view, "&from=London&to=Tokyo");
      await textOf(page, "main").toContain(says);
    }
    expect([...asked, ...problems]).toEqual([]);
  });

  it("shows HTML in a name as text, in every view", async () => {
    const name = '<img src="x" onerror="alert(1)"><b>Oslo</b>';
    const config = {
      constellation: { n: 2, loopHours: 4 },
      stations: [
        { name, latDeg: 59.9, lonDeg: 10.7 },
        { name: "Perth", latDeg: -32, lonDeg: 115.9 },
      ],
      services: [{ name: "<i>trunk</i>", from: name, to: "Perth" }],
    };
    const { server, page, problems } = await openLit(scratchFile("names.json", JSON.stringify(config)));
    await server.post("inject-fault", { fault: "adapter-link-down", target: name });
    await server.post("clock", { action: "skip" });
    for (const view of Object.keys(VIEWS)) {
      await show(page, view, "&show=all&loop=L1");
      await textOf(page, "main").toContain(name);
      expect(await page.locator("img, b, i").count()).toBe(0);
    }
    expect(problems).toEqual([]);
  });

  it("keeps the view and the selection through a reload, and goes back to the view before", async () => {
    const { page } = await openLit("n4");
    await page.locator(".loop-card").first().waitFor();
    await page.keyboard.press("3");
    await page.locator(".stations").getByRole("button", { name: "Sydney" }).click();
    await page.locator(".sights").getByRole("button", { name: "L4" }).click();
    await expect.poll(() => new URL(page.url()).hash).toBe("#view=stations&loop=L4&station=Sydney");
    await page.reload();
    await textOf(page, ".charts h2").toBe("L4 from Sydney");
    await page.goBack();
    await page.locator('main[data-view="monitor"]').waitFor();
  });

  it("fetches the events from before the page was opened", async () => {
    const server = await serve("n4", "--rate", "100000");
    await expect.poll(async () => (await server.post("events", { since: 1100 })).body.events).not.toEqual([]);
    await server.post("clock", { action: "pause" });
    const { page } = await open(`${server.url}/#view=events&filter=run+started`);
    await textOf(page, ".log ol").toMatch(/^\s*The server did not send [\d,]+ earlier events\.$/);
    await press(page, "Load earlier events");
    await textOf(page, ".log li[data-seq]").toContain("The run started");
  });

  it("shows a handover's stages, and then how it went", async () => {
    const { page, problems } = await openLit("n4", "#view=handover&loop=L1");
    const stagesOf = (party) =>
      expect.poll(() => page.getByLabel(party).locator('[data-done="true"]').count());
    await textOf(page, ".approach h2").toBe("L1: S3 → S2");
    await textOf(page, ".approach .figures").toContain("02:59:30.511");
    await stagesOf("Outgoing: S3").toBe(4);
    await stagesOf("Incoming: S2").toBe(2);
    await textOf(page, ".affected tbody").toContain("Svalbard");
    expect(await page.locator(".affected tbody").textContent()).not.toContain("Sydney");

    await press(page, "Next handover");
    await textOf(page, ".approach .figures").toContain("00:00:10");
    await press(page, "Next handover");
    await press(page, "Step");
    await textOf(page, ".switch .outcome").toContain("Switch error 0 ms, within 500 ms; no gap");
    await stagesOf("Outgoing: S3").toBe(5);
    await stagesOf("Incoming: S2").toBe(4);
    expect(problems).toEqual([]);
  });

  it("finds the routes between a station and a place that are clicked on the map", async () => {
    const { server, page, problems } = await openLit("n4", "#view=routes");
    await page.getByLabel("From").selectOption("London");
    const map = page.locator(".map .picking");
    const { width, height } = await map.boundingBox();
    await map.click({ position: { x: 0.78 * width, y: 0.64 * height } });
    const [latDeg, lonDeg] = (await page.locator('select[name="to"]').inputValue()).split(",").map(Number);
    expect(latDeg).toBeLessThan(-15);
    expect(lonDeg).toBeGreaterThan(90);

    const { body } = await server.post("routes", { from: "London", to: { latDeg, lonDeg } });
    await textOf(page, ".modes :nth-child(2) .delay").toBe(`${body.gateway.delayMs.toFixed(1)} ms`);
    await textOf(page, ".modes :nth-child(3) .delay").toBe(`${body["inter-loop"].delayMs.toFixed(1)} ms`);
    expect(problems).toEqual([]);
  });

  it("shows a gap of 4 ms on a timeline of days, and zooms to it", async () => {
    const { server, page, problems } = await openLit("n4", "#spanMs=604800000", { colorScheme: "dark" });
    const canvas = page.locator(".timeline .lanes canvas");
    const summary = () => expect.poll(() => canvas.getAttribute("aria-label"));
    await server.post("clock", { action: "skip", leadS: 600 });
    await server.post("action", { action: "set-policy", policy: "break-before-make", guardS: 0.004 });
    // Through the handovers of L1 and L2, and then of L3 and L4.
    for (let skip = 0; skip < 4; skip++) await server.post("clock", { action: "skip" });
    await server.post("clock", { action: "step" });
    await summary().toContain("4 gaps in view");

    await page.keyboard.press(",");
    await textOf(page, ".timeline .span").toBe("16 ms");
    await summary().toContain("2 gaps in view");
    const { width, height } = await canvas.boundingBox();
    await canvas.hover({ position: { x: width / 2, y: 0.9 * height } });
    await textOf(page, ".timeline .readout").toBe(
      "L4: dark (simulated) for 4 ms, 2026-01-01 04:59:10.850 to 04:59:10.854",
    );
    expect(problems).toEqual([]);
  });

  it("fetches the globe and the gateway areas only when they are asked for", async () => {
    const { page, problems } = await openLit("n4");
    const fetched = () =>
      page.evaluate(() =>
        performance
          .getEntriesByType("resource")
          .map(({ name }) => name)
          .join(),
      );
    await page.locator(".loop-card").first().waitFor();
    expect(await fetched()).not.toMatch(/globe|gateway/);
    for (const layer of ["Links", "Footprints", "Coverage", "Gateway areas", "GSO arc"])
      await press(page, layer);
    await expect.poll(fetched).toContain("gateway");

    await page.keyboard.press("g");
    await textOf(page, ".globe .caption").toContain("Earth-fixed view");
    const fixed = await page.locator(".globe").screenshot();
    await page.keyboard.press("g");
    await textOf(page, ".globe .caption").toContain("Inertial view");
    expect((await page.locator(".globe").screenshot()).equals(fixed)).toBe(false);
    await page.keyboard.press("g");
    await page.getByRole("img", { name: "World map" }).waitFor();
    expect(problems).toEqual([]);
  });
});

describe.skipIf(!chromiumPath)("the console without WebGL", () => {
  const open = withChromium("--disable-3d-apis");

  it("says that it has no globe, and goes on working", async () => {
    const server = await serve("n4", ...START);
    const { page, problems } = await open(`${server.url}/#earth=inertial`);
    await textOf(page, ".map .empty").toContain("needs WebGL");
    await textOf(page, ".status-bar .loops").toContain("4 of 4 loops lit");
    await press(page, "Flat");
    await page.getByRole("img", { name: "World map" }).waitFor();
    expect(problems).toEqual([]);
  });
});
