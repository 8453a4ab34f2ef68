import { fork } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { HOUR_MS } from "../../shared/time/units.ts";
import { scratchFile } from "../support/scratch.ts";
import { serve } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";

const DELAY_MS = 200;
const JITTER_MS = 100;
/** A window of 8 hours then lasts about 2 s, and each satellite has one every 6 s. */
const RATE = 15_000;
const CONFIG = `constellation: { n: 1, loopHours: 8 }
tickS: 600
stations: [{ name: Bench, latDeg: 0, lonDeg: 0 }]`;
const SATELLITES = ["S1", "S2", "S3", "S4", "S5", "S6"];
const WRONG_TIME_OF_DAY = `const Right = Date;
globalThis.Date = class extends Right {
  constructor(...given) { super(...(given.length ? given : [Date.now()])); }
  static now() { return Right.now() + ${HOUR_MS}; }
};
Object.defineProperty(performance, "timeOrigin", { value: performance.timeOrigin + ${HOUR_MS} });`;

const machineMs = () => Number(process.hrtime.bigint()) / 1e6;

/** Delays each direction, keeps the order as TCP does, and ends each connection after 1 to 6 s. */
async function badLink(url: string) {
  const draws = fc.sample(fc.noBias(fc.nat(1000)), 5000);
  let drawn = 0;
  const random = () => (draws[drawn++ % draws.length] ?? 0) / 1000;
  const sockets: Socket[] = [];
  const counts = { cuts: 0 };
  function relay(from: Socket, to: Socket) {
    let queue = Promise.resolve();
    from.on("data", (data) => {
      const due = sleep(DELAY_MS + JITTER_MS * random());
      queue = queue.then(() => due).then(() => void to.write(data));
    });
    from.on("error", () => {}).on("close", () => to.destroy());
  }
  const proxy = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: "127.0.0.1", port: Number(new URL(url).port), noDelay: true });
    sockets.push(near, far);
    relay(near, far);
    relay(far, near);
    const cut = () => {
      counts.cuts++;
      near.destroy();
    };
    setTimeout(cut, 1000 + 5000 * random()).unref();
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => {
    proxy.close();
    for (const socket of sockets) socket.destroy();
  });
  return { url: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`, counts };
}

it("misses, repeats and overruns no window, over a slow link that breaks and with the wrong time of day", async () => {
  const server = await serve(scratchFile("fast.yaml", CONFIG), "--rate", `${RATE}`);
  const [link, stream, feed] = await Promise.all([
    badLink(server.url),
    openSocket(server.url, "/v1/stream"),
    openSocket(server.url, "/v1/channel?station=Bench&hz=50"),
  ]);
  // The server's clock against the machine's, read past the proxy. The quickest sample is the truest.
  let originMs = Infinity;
  feed.socket.on("parsed", () => {
    const { type, timeMs } = feed.messages.at(-1);
    if (type === "sample") originMs = Math.min(originMs, machineMs() - timeMs / RATE);
  });
  const onMachine = (time: string) => originMs + Date.parse(time) / RATE;

  const adapters = fork(
    new URL("../support/stamping-adapter.mjs", import.meta.url),
    [link.url, ...SATELLITES],
    {
      execArgv: ["--import", `data:text/javascript,${encodeURIComponent(WRONG_TIME_OF_DAY)}`],
    },
  );
  onTestFinished(() => void adapters.kill("SIGKILL"));
  const windows = new Map<string, { start: string; end: string }>();
  const outside = new Set<string>();
  const acceptedAhead = new Set<string>();
  stream.socket.on("parsed", () => {
    const event = stream.messages.at(-1);
    if (event.type === "adapter" && !event.builtIn) outside.add(event.id);
    if (event.type !== "command") return;
    windows.set(event.id, event);
    const inTime = machineMs() < onMachine(event.start);
    if (event.stage === "accepted" && outside.has(event.satellite) && inTime) acceptedAhead.add(event.id);
  });
  const overBy = (atMs: number) =>
    [...acceptedAhead].filter((id) => onMachine(windows.get(id)?.end ?? "") < atMs);
  await expect
    .poll(() => overBy(machineMs()).length >= 12 && link.counts.cuts >= 12, { timeout: 90_000 })
    .toBe(true);

  const due = overBy(machineMs());
  adapters.send("stamps");
  const [{ switches, timeOfDayMs }] = (await once(adapters, "message")) as [
    { switches: { window: string; on: boolean; atMs: number }[]; timeOfDayMs: number },
  ];
  expect(Math.round((timeOfDayMs - Date.now()) / HOUR_MS)).toBe(1);
  const runOf = (id: string) => switches.filter(({ window }) => window === id).map(({ on }) => on);
  expect(due.map(runOf)).toEqual(due.map(() => [true, false]));
  expect(switches.filter(({ window }) => runOf(window).length > 2)).toEqual([]);
  const outsideItsWindow = ({ window, atMs }: (typeof switches)[number]) => {
    const { start = "", end = "" } = windows.get(window) ?? {};
    return !(atMs >= onMachine(start) && atMs <= onMachine(end));
  };
  expect(switches.filter(outsideItsWindow)).toEqual([]);
});
