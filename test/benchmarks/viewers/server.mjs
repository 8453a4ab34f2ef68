// `serve n4`, put together as the command does it, so that it can tell how its clock stands to the machine's.
import { openJournal } from "../../../dist/server/cli/data-folder.js";
import { openPort } from "../../../dist/server/cli/network-flags.js";
import { RunHost } from "../../../dist/server/cli/run-host.js";
import { loadConfig } from "../../../dist/server/config/load-config.js";
import { machineMs } from "./machine-clock.mjs";

const [folder, rate] = [process.argv[2], Number(process.argv[3])];
const scene = loadConfig("n4");
const { api, listener } = await openPort({ host: "127.0.0.1", port: 0, log: "error" });
const { journal } = openJournal(folder, scene.name);
const host = new RunHost(api, journal, { rate, scene, builtInAdapters: true, outsideAdapters: true });
const run = journal.create({ scene, scenario: null, trainee: false, seed: 1, startMs: scene.epochMs });
await host.startLive(run, { paused: false, locked: false });
listener.open();

// From the reading that was interrupted least.
const aheadMs = Math.max(...Array.from({ length: 100 }, () => performance.now() - machineMs()));
const { timeMs, serverMs } = host.current.engine.clock.anchor;
process.on("disconnect", () => process.exit());
process.send({ url: listener.url, clock: { timeMs, atMs: serverMs - aheadMs, rate } });
