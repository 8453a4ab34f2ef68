// Installs the package into empty folders, from `npm pack` and from a git URL, and uses it as a user would.
// The git URL gives the last commit. Both installs need the npm registry.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "loopkeeper-package-"));
const env = { ...process.env, XDG_STATE_HOME: scratch };
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const PROGRAM = `
import { createConstellation, holderOf, loadConfig, type RunEvent } from "loopkeeper";
import { simulate } from "loopkeeper";
import { connect, type Transmitter } from "loopkeeper/adapter";
import { deriveDesign } from "loopkeeper/design";

const scene = loadConfig("n4");
const holder: string | undefined = holderOf(createConstellation(scene.orbits), "L1", scene.epochMs);
const count: number = deriveDesign({ n: 3, loopHours: 6, trackLongitudesDeg: [0] }).satellites.length;
// @ts-expect-error The types must be real ones, and not \`any\`.
export const wrong: [RunEvent["seq"], Transmitter["leadMs"]] = ["", 0];
const run = simulate(scene);
let ticks = 0;
run.states$.subscribe(({ satellites }) => (ticks += Number(satellites[2]?.transmitting)));
await run.advance(9);
console.log(holder, count, typeof connect, ticks);
`;

async function checkServing(folder) {
  const server = spawn("npx", ["--no", "loopkeeper", "serve", "--port", "0"], {
    cwd: folder,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(server, "close");
  try {
    const [line] = await once(createInterface(server.stdout), "line", {
      signal: AbortSignal.timeout(60_000),
    });
    const [url] = line.match(/http:\S+/);
    const page = await (await fetch(url)).text();
    const [, script] = page.match(/<script[^>]* src="([^"]+)"/);
    assert.equal((await fetch(new URL(script, url))).status, 200);
    const { loops } = await (await fetch(`${url}/v1/state`)).json();
    assert.deepEqual(
      loops.map(({ satellite }) => satellite),
      ["S3", "S12", "S8", "S17"],
    );
  } finally {
    // As Ctrl-C does: to npx and the server alike.
    process.kill(-server.pid, "SIGINT");
    await closed;
  }
}

async function unusedUrl() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return `http://127.0.0.1:${port}`;
}

/** Kills an adapter whose signal generator never answers, and waits for its guard to connect and switch off. */
async function checkGuard(folder) {
  const signal = AbortSignal.timeout(60_000);
  const generator = createServer().listen(0, "127.0.0.1");
  await once(generator, "listening");
  const address = `127.0.0.1:${generator.address().port}`;
  const flags = ["--server", await unusedUrl(), "--id", "S1", "--scpi", address, "--timeout-ms", "60000"];
  const adapter = spawn("npx", ["--no", "loopkeeper", "adapter", "payload", ...flags], {
    cwd: folder,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [[line], [adapterSocket]] = await Promise.all([
    once(createInterface(adapter.stdout), "line", { signal }),
    once(generator, "connection", { signal }),
  ]).finally(() => process.kill(-adapter.pid, "SIGKILL"));
  const [guardSocket] = await once(generator, "connection", { signal });
  const [command] = await once(createInterface(guardSocket), "line", { signal });
  process.kill(Number(line.match(/Guarded by process (\d+)/)[1]), "SIGKILL");
  for (const socket of [adapterSocket, guardSocket]) socket.destroy();
  generator.close();
  assert.equal(command, "OUTP OFF");
}

async function check(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", source);
  await checkServing(folder);
  await checkGuard(folder);
  const loopkeeper = (...args) => run(folder, "npx", "--no", "loopkeeper", ...args);
  assert.match(loopkeeper("rehearse", "month-of-faults", "--runs", "2"), /Availability/);
  assert.match(loopkeeper("design", "tundra", "--report", "report.html"), /closest approach/);

  writeFileSync(join(folder, "use.ts"), PROGRAM);
  const types = ["--types", "node", "--typeRoots", join(root, "node_modules/@types")];
  run(
    folder,
    process.execPath,
    join(root, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    ...types,
    "use.ts",
  );
  assert.equal(run(folder, process.execPath, "use.js"), "S3 16 function 10\n");
  console.log(`Installed from ${name}: it serves, guards, rehearses, and imports with its types.`);
}

try {
  const [{ filename }] = Object.values(
    JSON.parse(run(root, "npm", "pack", "--json", "--pack-destination", scratch)),
  );
  await check("pack", join(scratch, filename));
  await check("git", `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
