import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { describe, expect, it } from "vitest";
import { chromiumPath, withChromium } from "../../support/browser.ts";
import { runNode } from "../../support/command.ts";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

describe.skipIf(!chromiumPath)("design --report", () => {
  const open = withChromium();

  it("writes one accessible page that loads nothing, and keeps a name as text", async () => {
    const name = "<b>A&B</b>";
    const config = { constellation: { n: 2, loopHours: 4 }, stations: [{ name, latDeg: 0, lonDeg: 0 }] };
    const folder = dirname(scratchFile("mine.json", JSON.stringify(config)));
    const design = [...LOOPKEEPER, "design", "mine.json", "--geojson", "new/areas.geojson", "--report"];
    expect((await runNode(design, folder)).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, "new/areas.geojson"), "utf8")).features).toHaveLength(6);

    const { page, problems } = await open(pathToFileURL(join(folder, "mine-design.html")).href);
    for (const picture of [
      "The ground track",
      "L1 close up",
      "Coverage by 1 loop",
      "gateway area of L3 and L4",
    ]) {
      expect(await page.getByRole("img", { name: picture }).isVisible()).toBe(true);
    }
    const decodedWidth = await page.evaluate(async () => {
      const image = Object.assign(new Image(), { src: document.querySelector("image").getAttribute("href") });
      await image.decode();
      return image.naturalWidth;
    });
    expect(decodedWidth).toBe(1800);
    expect(await page.getByRole("cell", { name }).count()).toBeGreaterThan(0);
    expect(await page.locator("b").count()).toBe(0);
    expect(problems).toEqual([]);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run()");
    expect(violations.map(({ id }) => id)).toEqual([]);
  });
});
