// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a
// fresh clone and after a pull. It runs before any dependency exists, so it uses Node alone.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function digestOf(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

function run(command) {
  // Output goes to stderr: `npm pack --json` runs this script, and owns stdout.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function refresh(label, stampFile, inputs, make) {
  const digest = digestOf(inputs);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === digest) return;
  if (label) console.error(label);
  make();
  writeFileSync(stampFile, digest);
}

// npm has just installed everything itself when it runs the `prepare` script.
const installed = process.argv.includes("--build-only");
refresh(installed ? "" : "Installing dependencies…", "node_modules/.set-up", ["package-lock.json"], () => {
  if (!installed) run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
});

const common = ["shared", "tsconfig.json", "package-lock.json"];
refresh(
  "Building the server…",
  "dist/.server",
  [...common, "server", "client/adapters", "vite.bin.config.ts"],
  () => {
    for (const folder of ["shared", "server", "client"]) {
      rmSync(join("dist", folder), { recursive: true, force: true });
    }
    run("node node_modules/typescript/bin/tsc --noCheck");
    run("node node_modules/vite/bin/vite.js build --config vite.bin.config.ts --logLevel warn");
    chmodSync("dist/bin/loopkeeper.js", 0o755);
  },
);
refresh("Building the dashboard…", "dist/.dashboard", [...common, "client/dashboard", "vite.config.ts"], () =>
  run("node node_modules/vite/bin/vite.js build --logLevel warn"),
);
