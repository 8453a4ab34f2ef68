// Makes the pictures in docs/images from a real server in real Chromium. Run `npm run build` first.
// With a folder as its argument it writes every view there instead: each config, screen and theme, with and
// without alarms, to be looked through after a change of the layout.
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { launchChromium, withServer } from "./served-page.mjs";

const IMAGES = fileURLToPath(new URL("../docs/images", import.meta.url));
const VIEWS = ["monitor", "handover", "stations", "routes", "operate", "instruct", "events", "wall"];
const SCREENS = [
  [1280, 720],
  [1920, 1080],
  [768, 1024],
];
/** Long enough for a view to have its answers, and the readings, which come once a second. */
const SETTLE_MS = 1500;

const browser = await launchChromium();

async function shoot(url, hash, path, { screen: [width, height] = SCREENS[0], colorScheme = "dark" } = {}) {
  const page = await browser.newPage({ viewport: { width, height }, colorScheme, reducedMotion: "reduce" });
  await page.goto(`${url}/#${hash}`);
  await page.locator("main .panel").first().waitFor();
  if (hash.includes("earth=")) await page.locator(".globe").waitFor();
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path, fullPage: true });
  await page.close();
}

/** Runs through the next handovers, and stops `leadS` before the one after. */
async function passHandovers(post, count, leadS) {
  for (let passed = 0; passed < count; passed++) await post("clock", { action: "skip", leadS: 0 });
  await post("clock", { action: "skip", leadS });
}

async function forTheDocs({ url, post }) {
  const save = (name, hash, options) => shoot(url, hash, join(IMAGES, `${name}.png`), options);
  await passHandovers(post, 4, 2400);
  await save("dashboard", "view=monitor");
  await save("stations", "view=stations&station=London&loop=L1", { colorScheme: "light" });

  await post("inject-fault", { fault: "transmitter-starts-late", target: "S18", delayS: 3 });
  await passHandovers(post, 2, 6700);
  await save("handover", "view=handover&loop=L1");

  await post("action", { action: "acknowledge", target: "all" });
  await post("inject-fault", { fault: "satellite-failed", target: "S9" });
  await post("action", { action: "take-out", target: "Quito" });
  await post("clock", { action: "skip", leadS: 6500 });
  await save("operate", "view=operate&alarm=loop-dark/L2");
}

async function liveWall({ url, post }) {
  const { loops } = await (await fetch(`${url}/v1/state`)).json();
  await post("action", { action: "mute", target: loops[0].next.satellite });
  await shoot(url, "view=wall", join(IMAGES, "wall.png"));
}

async function everyView({ url, post }, prefix) {
  for (const state of ["nominal", "alarms"]) {
    if (state === "alarms") {
      const { loops } = await (await fetch(`${url}/v1/state`)).json();
      await post("inject-fault", { fault: "satellite-failed", target: loops[0].satellite });
    }
    await passHandovers(post, state === "alarms" ? 0 : 2, state === "alarms" ? 300 : 900);
    for (const view of VIEWS) {
      const shots = SCREENS.flatMap((screen) =>
        ["dark", "light"].map((colorScheme) => ({ screen, colorScheme })),
      );
      const pathOf = ({ screen, colorScheme }) =>
        `${prefix}-${state}-${view}-${screen[0]}-${colorScheme}.png`;
      await Promise.all(shots.map((shot) => shoot(url, `view=${view}`, pathOf(shot), shot)));
    }
  }
}

try {
  const [folder] = process.argv.slice(2);
  const start = ["--start", "2026-01-01T00:10:00Z"];
  if (folder === undefined) {
    await withServer(["n4", ...start], forTheDocs);
    await withServer(["n4", "--live"], liveWall);
  }
  for (const config of folder === undefined ? [] : ["n4", "n8-four-tracks", "tundra"]) {
    await withServer([config, ...start], (server) => everyView(server, resolve(folder, config)));
  }
} finally {
  await browser.close();
}
