import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { chromiumPath, press, seriousFindings, textOf, withChromium } from "../../support/browser.ts";
import { scratchFile } from "../../support/scratch.ts";
import { serve, startLoopkeeper } from "../../support/serve.ts";

/** S2 holds L1 from 02:59:30 to 06:58:51. */
const START = ["--start", "2026-01-01T03:30:00Z"];
const DRILL = `config: n4
start: 2026-01-01T03:30:00Z
duration: 1h
briefing: Keep every loop lit.
expect:
  - { metric: darkS, loop: L1, max: 3000 }
  - { metric: acknowledgeS, alarm: loop-dark/L1, max: 3000 }
`;

async function submit(page, form, kind, target, button) {
  const fields = page.getByRole("form", { name: form });
  await fields.locator('[name="kind"]').selectOption(kind);
  await fields.locator('[name="target"]').selectOption(target);
  await fields.getByRole("button", { name: button }).click();
}

const confirm = (page, name) => page.getByRole("dialog").getByRole("button", { name }).click();
const loopsLit = (page) => textOf(page, ".status-bar .loops");
const seqsOf = (page) =>
  page.locator(".log li").evaluateAll((rows) => rows.map((row) => Number(row.dataset.seq)));

describe.skipIf(!chromiumPath)("operating and instructing in Chromium", () => {
  const open = withChromium();

  it("runs a drill: a fault, its alarm, a cover, the debrief, a replay and a branch", async () => {
    const server = await serve("n4", "--paused");
    const instructor = await open(`${server.url}/#view=instruct`);
    const trainee = await open(`${server.url}/#view=operate`);
    const [desk, page] = [instructor.page, trainee.page];
    const heard = [];
    page.on("websocket", (socket) =>
      socket.on("framereceived", ({ payload }) => heard.push(String(payload))),
    );
    await page.reload();

    await desk.locator('input[type="file"]').setInputFiles(scratchFile("night-shift.yaml", DRILL));
    await confirm(desk, "Load");
    await textOf(page, ".briefing").toContain("Keep every loop lit.");
    await loopsLit(page).toContain("4 of 4 loops lit");
    await press(desk, "Start");
    await textOf(page, ".alarm-count").toBe("No alarms");

    await submit(desk, "Fault", "Satellite failed", "S2", "Inject");
    await textOf(desk, ".faults tbody").toContain("S2: Satellite failed");
    await loopsLit(page).toContain("3 of 4 loops lit, 1 dark");
    await page.getByLabel("Your name").fill("Ada");
    await press(page, "L1: Loop dark");
    await textOf(page, ".procedure ol").toContain("cover it with its neighbours");
    await page.locator(".procedure").getByRole("button", { name: "Acknowledge" }).click();
    await textOf(page, '.alarms tr:has-text("L1: Loop dark")').toContain("acknowledged");
    await press(page, "Cover S2");
    await loopsLit(page).toContain("4 of 4 loops lit");
    await textOf(page, ".overrides tbody").toContain("S2 is covered");
    await press(page, "Operator actions");
    await textOf(page, ".commands tbody tr").toContain("AdaCover S2");
    expect(heard.join()).toContain("loop-dark");
    expect(heard.join()).not.toMatch(/satellite-failed|night-shift/);

    await desk.locator(".faults").getByRole("button", { name: "Clear" }).click();
    await textOf(desk, ".faults tbody").toContain("over");
    await desk.getByLabel("Rate", { exact: true }).selectOption("3600");
    await textOf(desk, ".score .badge").toContain("PASSED");
    const [download] = await Promise.all([desk.waitForEvent("download"), press(desk, "Download debrief")]);
    expect(download.suggestedFilename()).toMatch(/night-shift.*\.html$/);
    expect(readFileSync(await download.path(), "utf8")).toMatch(/Loop dark[\s\S]*Ada|Ada[\s\S]*Loop dark/);

    await desk.locator('.recordings tr:has-text("(this run)")').getByRole("button").click();
    await confirm(desk, "Replay");
    await textOf(page, ".mode").toBe("REPLAY");
    await textOf(page, ".actions .outcome").toContain("This is a replay");
    expect(await page.getByRole("button", { name: "Mute all" }).isDisabled()).toBe(true);
    await desk.getByLabel("Time in the replay").fill("3000");
    await textOf(page, ".now time").toBe("2026-01-01 04:20:00");
    expect(await seriousFindings(desk)).toEqual([]);
    await press(desk, "Branch from here");
    await textOf(page, ".mode").toBe("REHEARSAL");
    await textOf(page, ".now time").toBe("2026-01-01 04:20:00");
    await textOf(page, ".overrides tbody").toContain("S2 is covered");
    expect([...instructor.problems, ...trainee.problems]).toEqual([]);
  });

  it("asks before it darkens a loop, and says why something is refused", async () => {
    const server = await serve("n4", ...START);
    const { page, problems } = await open(`${server.url}/#view=operate`);
    await loopsLit(page).toContain("4 of 4");
    const isOn = async () => (await server.state()).satellites.find(({ id }) => id === "S2").transmitting;

    await submit(page, "Action", "Mute a transmitter", "S2", "Send");
    await textOf(page, "dialog[open]").toContain("L1 will go dark at once.");
    expect(await seriousFindings(page)).toEqual([]);
    // Enter falls on Cancel.
    await page.keyboard.press("Enter");
    await textOf(page, ".actions .outcome").toBe("Mute S2: cancelled.");
    expect(await isOn()).toBe(true);
    await press(page, "Send");
    await confirm(page, "Mute S2");
    await expect.poll(isOn).toBe(false);

    await press(page, "L1: Loop dark");
    await press(page, "Shelve for");
    await textOf(page, '.alarms tr:has-text("L1: Loop dark")').toContain("shelved");
    await press(page, "Unmute");
    await loopsLit(page).toContain("4 of 4");

    await page.locator('[name="kind"]').selectOption("Move a handover");
    await page.locator('[name="target"]').selectOption("L2");
    await page.getByRole("button", { name: "Send", exact: true }).dblclick({ delay: 100 });
    await textOf(page, ".actions .outcome").toContain("is moved to");
    await page.getByLabel("By (s)").fill("80000");
    await submit(page, "Action", "Move a handover", "L1", "Send");
    const { body } = await server.post("preview", { action: "move-handover", target: "L1", byS: 80_000 });
    await textOf(page, ".actions .outcome").toContain(`not done. ${body.error}`);
    // The double click has moved it once, from 06:58:51.
    await textOf(page, ".overrides tbody").toContain("L2's handover is moved to 06:59:51");

    await page.getByRole("button", { name: "Instruct" }).click();
    await page
      .locator('input[type="file"]')
      .setInputFiles(scratchFile("typo.yaml", DRILL.replace("darkS", "drakS")));
    await confirm(page, "Load");
    await textOf(page, ".scenarios .outcome").toMatch(/typo:6.*darkS/);
    expect(problems).toEqual([]);
  });

  it("sounds for a new alarm, if asked to", async () => {
    const server = await serve("n4", ...START);
    const { page } = await open(server.url);
    await page.evaluate(() => {
      window.notes = 0;
      OscillatorNode.prototype.stop = () => window.notes++;
    });
    await press(page, "Sound");
    await loopsLit(page).toContain("4 of 4");
    await server.post("clock", { action: "pause" });
    await server.post("inject-fault", { fault: "gateway-down", target: "Inuvik" });
    await server.post("clock", { action: "step" });
    await textOf(page, ".alarm-count").toContain("new");
    await expect.poll(() => page.evaluate("notes")).toBeGreaterThan(0);
    await page.keyboard.press("a");
    await textOf(page, ".alarm-count").not.toContain("new");
  });

  it("survives a restart on the same folder, with no event missing or doubled", async () => {
    const args = ["n4", ...START, "--data", dirname(scratchFile("keep", ""))];
    const server = await serve(...args);
    const { page, problems } = await open(`${server.url}/#view=events&show=all`, {
      viewport: { width: 1280, height: 9000 },
    });
    await server.post("action", { action: "take-out", target: "Quito" });
    await textOf(page, ".log ol").toContain("take out Quito");
    await server.stop("SIGKILL");
    await textOf(page, ".connection").toContain("STALE");

    const again = await serve(
      ...args.filter((arg) => !START.includes(arg)),
      "--port",
      new URL(server.url).port,
    );
    await loopsLit(page).toContain("4 of 4");
    await again.post("clock", { action: "pause" });
    const { body } = await again.post("events", {});
    expect(body.events.filter(({ change }) => change === "start")).toHaveLength(2);
    await expect
      .poll(() => seqsOf(page))
      .toEqual((await again.post("events", {})).body.events.map(({ seq }) => seq).reverse());
    await page.keyboard.press("5");
    await textOf(page, ".overrides tbody").toContain("Quito is out of service");
    // Chromium itself logs each attempt to reach a server that is down.
    expect(problems.filter((problem) => !problem.startsWith("WebSocket connection"))).toEqual([]);
  });

  it("asks for a token, keeps it out of the URL, and offers what its role allows", async () => {
    const file = join(dirname(scratchFile("keep", "")), "tokens.yaml");
    const made = startLoopkeeper(["token", "Grace", "--role", "operator", "--file", file]);
    await made.exited();
    const [token] = made.output().match(/^\S+$/m);
    const server = await serve("n4", ...START, "--tokens", file);
    const { page, problems } = await open(`${server.url}/#view=instruct`);

    await page.getByLabel("Token").fill("wrong");
    await press(page, "Sign in");
    await textOf(page, '.sign-in [role="alert"]').toContain("refused");
    expect(await seriousFindings(page)).toEqual([]);
    await page.getByLabel("Token").fill(token);
    await press(page, "Sign in");
    await textOf(page, ".faults .outcome").toContain("needs an instructor's token");

    await page.reload();
    await press(page, "Operate");
    await submit(page, "Action", "Take out of service", "Quito", "Send");
    await press(page, "Operator actions");
    await textOf(page, ".commands tbody").toContain("Grace");
    expect(page.url() + (await page.evaluate("JSON.stringify(localStorage)"))).not.toContain(token);

    await press(page, "Sign out");
    await page.getByLabel("Token").waitFor();
    expect(await page.locator(".loop-strip").count()).toBe(0);
    expect(problems).toEqual([]);
  });
});
