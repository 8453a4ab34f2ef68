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
import { tabledTundra } from "../../support/tabled-fleets.ts";

const card = (loop) => `[aria-label="Loop ${loop}"]`;

describe.skipIf(!chromiumPath)("the console, with a flown fleet", () => {
  const open = withChromium();

  it("plans an outage, asks about its dark time, shows it, and cancels it", async () => {
    const server = await serve("molniya", "--paused");
    const { page, problems } = await open(`${server.url}/#view=operate`);
    const form = page.getByRole("form", { name: "Action" });
    await form.getByLabel("Action").selectOption("Plan an outage");
    await form.getByLabel("Target").selectOption("MOLNIYA-A");
    await form.getByLabel("From (UTC)").fill("2026-01-01 00:05");
    await form.getByLabel("Until (UTC)").fill("2026-01-01 00:20");
    await form.getByLabel("Reason").fill("<b>burn</b>");
    expect(await overflowing(page, true)).toEqual([]);
    expect(await seriousFindings(page)).toEqual([]);
    await press(page, "Send");
    await textOf(page, "dialog[open]").toContain("West will go dark in 5 min");
    await press(page, "Plan an outage of MOLNIYA-A");
    await textOf(page, '[aria-label="Overrides"] tbody').toContain(
      "MOLNIYA-A will be out of service from 2026-01-01 00:05:00 until 2026-01-01 00:20:00: <b>burn</b>",
    );
    await page.keyboard.press("1");
    await textOf(page, card("West")).toContain("MOLNIYA-A is out of service (<b>burn</b>)");
    await textOf(page, card("East")).toContain("63°N 80°E");
    await textOf(page, ".notices").toContain("Outage ahead: MOLNIYA-A");
    await page.keyboard.press("5");
    await press(page, "Cancel");
    await expect.poll(async () => (await server.state()).loops[1].nextDark).toBeNull();
    expect(problems).toEqual([]);
  });

  it("fetches an ephemeris's excerpt for each day that it shows, and says when the ephemeris ends", async () => {
    const server = await serve(
      scratchFile("tabled.json", JSON.stringify(tabledTundra(() => [[0, 20 * 24]]))),
      "--paused",
    );
    const { page, problems } = await open(server.url);
    await textOf(page, ".notices").toBe("Ephemeris: until 2026-01-21 00:00:00");
    await server.post("clock", { action: "jump", time: "2026-01-25T00:00:00Z" });
    await textOf(page, ".notices").toContain("Ephemeris ended: 3 of 3 satellites");
    await textOf(page, card("L1")).toContain("no pass");
    await server.post("clock", { action: "jump", time: "2026-01-15T00:00:00Z" });
    await textOf(page, card("L1")).toContain("63°N 100°W");
    expect(problems).toEqual([]);
  });
});
