// The console in real Chromium against a real server.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { launchChromium, withServer } from "../../.scripts/served-page.mjs";
import { quantile, reportRatio, reportValue } from "./report.mjs";

const DAY_MS = 86_400_000;
const FRAMES = 100;
const WARM_FRAMES = 20;
/** The trace events under which all of a page's script runs. */
const SCRIPT = new Set(["FunctionCall", "RunMicrotasks", "EvaluateScript", "TimerFire", "EventDispatch"]);
const ALL_LAYERS = "layers=routes,links,footprints,coverage,areas,arc";

const browser = await launchChromium();

/** Marks each frame in the trace as it arrives, and counts the page's requests. */
function instrument() {
  Object.assign(globalThis, { frameCount: 0, requestCount: 0 });
  globalThis.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        if (!data.startsWith('42["frame"')) return;
        globalThis.frameCount++;
        console.timeStamp("frame");
      });
    }

    send(data) {
      if (/^42\d+\[/.test(data)) globalThis.requestCount++;
      super.send(data);
    }
  };
}

async function newPage() {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.addInitScript(instrument);
  return page;
}

async function until(condition) {
  const deadline = AbortSignal.timeout(600_000);
  while (!(await condition())) {
    deadline.throwIfAborted();
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
}

async function afterFrames(page, count) {
  const goal = (await page.evaluate("frameCount")) + count;
  await until(async () => (await page.evaluate("frameCount")) >= goal);
}

/** The CPU time of all script on the page's thread from each frame to the next, whatever set it off. */
async function scriptTimesMs(page, work) {
  await browser.startTracing(page, { categories: ["devtools.timeline", "v8.execute"] });
  await work();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const isMark = ({ name, args }) => name === "TimeStamp" && args.data.message === "frame";
  const { pid, tid } = traceEvents.find(isMark);
  const events = traceEvents
    .filter((event) => event.pid === pid && event.tid === tid)
    .sort((a, b) => a.ts - b.ts);
  const timesMs = [0];
  let coveredUs = 0;
  for (const event of events) {
    if (isMark(event)) timesMs.push(0);
    if (!SCRIPT.has(event.name) || event.ph !== "X" || event.ts < coveredUs) continue;
    coveredUs = event.ts + event.dur;
    timesMs[timesMs.length - 1] += (event.tdur ?? event.dur) / 1000;
  }
  return timesMs;
}

async function firstLoad({ url }) {
  const page = await newPage();
  const bodies = [];
  page.on("response", (response) => bodies.push(response.body()));
  await page.goto(url);
  await afterFrames(page, WARM_FRAMES);
  const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
  reportValue(`first load, ${bodies.length} files, gzipped`, {
    value: bytes / 1000,
    unit: "KB",
    atMost: 300,
  });
  await page.close();
}

async function frameTimes({ url, post }) {
  const page = await newPage();
  await page.goto(url);
  const views = [
    "monitor",
    `monitor&${ALL_LAYERS}`,
    "wall",
    "handover",
    "stations",
    "routes",
    "operate",
    "instruct",
    "events",
  ];
  let mostRequests = 0;
  for (const [view, rate] of [...views.map((view) => [view, 300]), ["monitor", 100_000]]) {
    await post("clock", { action: "rate", rate });
    await page.evaluate(`location.hash = "view=${view}"`);
    await afterFrames(page, WARM_FRAMES);
    const [before, startMs] = [await page.evaluate("requestCount"), performance.now()];
    const timesMs = (await scriptTimesMs(page, () => afterFrames(page, FRAMES))).slice(1, -1);
    const requests = (await page.evaluate("requestCount")) - before;
    mostRequests = Math.max(mostRequests, (1000 * requests) / (performance.now() - startMs));
    const what = `script per frame, p95, ${view.replace(`&${ALL_LAYERS}`, " with every layer")} at ${rate}×`;
    reportValue(what, { value: quantile(timesMs, 0.95), unit: "ms", atMost: 8 });
  }
  reportValue("requests, in the view that makes the most", { value: mostRequests, unit: "per s", atMost: 5 });
  await page.close();
}

async function heap({ url, post, timeMs }) {
  const page = await newPage();
  await page.goto(url);
  const devtools = await page.context().newCDPSession(page);
  /** In MB, with what typed arrays hold outside the heap. */
  async function afterDays(days) {
    const goalMs = (await timeMs()) + days * DAY_MS;
    await post("clock", { action: "resume" });
    await until(async () => (await timeMs()) >= goalMs);
    await post("clock", { action: "pause" });
    await afterFrames(page, WARM_FRAMES);
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0 } = await devtools.send("Runtime.getHeapUsage");
    return { heap: usedSize / 1e6, buffers: backingStorageSize / 1e6 };
  }
  await post("clock", { action: "rate", rate: 100_000 });
  // The first days compile the code and fill the lists of the latest commands and handovers.
  const [first, last] = [await afterDays(15), await afterDays(30)];
  reportRatio("heap after 30 more days / before", {
    value: last.heap,
    baseline: first.heap,
    unit: "MB",
    atMost: 1.1,
  });
  reportRatio("array buffers, likewise", {
    value: last.buffers,
    baseline: first.buffers,
    unit: "MB",
    atMost: 1.01,
  });
  await page.close();
}

async function staleness({ url, child }) {
  const page = await newPage();
  await page.goto(url);
  await afterFrames(page, WARM_FRAMES);
  const stale = page.evaluate(
    () =>
      new Promise((resolve) =>
        new MutationObserver(() => resolve(Date.now())).observe(document.querySelector(".console"), {
          attributeFilter: ["data-stale"],
        }),
      ),
  );
  await afterFrames(page, 1);
  const stoppedMs = Date.now();
  child.kill("SIGSTOP");
  reportValue("from a frozen server to a grey page", {
    value: (await stale) - stoppedMs,
    unit: "ms",
    atMost: 2000,
  });
  child.kill("SIGCONT");
  await page.close();
}

async function fullLog({ url, post }) {
  const page = await newPage();
  await page.goto(`${url}/#view=events&show=all`);
  await post("clock", { action: "rate", rate: 100_000 });
  await page.getByText("100,000 shown").waitFor({ timeout: 600_000 });
  await post("clock", { action: "rate", rate: 300 });
  await afterFrames(page, WARM_FRAMES);
  const timesMs = await scriptTimesMs(page, () => afterFrames(page, FRAMES));
  reportValue("script per frame, p95, with 100,000 events", {
    value: quantile(timesMs, 0.95),
    unit: "ms",
    atMost: 8,
  });
  const typingMs = await scriptTimesMs(page, () =>
    page.getByLabel("Filter the events").pressSequentially("L3 handed", { delay: 400 }),
  );
  reportValue("script for the slowest key in their filter", { value: Math.max(...typingMs), unit: "ms" });
  await page.close();
}

const folder = mkdtempSync(join(tmpdir(), "loopkeeper-"));
try {
  await withServer(["n8-four-tracks"], async (server) => {
    for (const measure of [firstLoad, staleness, frameTimes, heap]) await measure(server);
  });
  // Handovers every hour in eight loops, which fill the log soonest.
  writeFileSync(join(folder, "busy.json"), JSON.stringify({ constellation: { n: 4, loopHours: 1 } }));
  await withServer([join(folder, "busy.json")], fullLog);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
