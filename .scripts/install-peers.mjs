// Installs what `npm run test:peers` runs against, if any is missing: Debian's packages, and into .peers/ those
// of Maven and pip.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const PACKAGES = [
  "chromium",
  "fonts-dejavu-core",
  "git", // For `npm run check-package`.
  "libhamlib-utils",
  "maven",
  "openssl",
  "python3-skyfield",
  "python3-venv",
  "python3-websockets",
  "redis-server",
  "strace",
  "socat",
  "util-linux",
];

const statusOf = (name) => spawnSync("dpkg-query", ["--status", name], { encoding: "utf8" });

function aptGet(...args) {
  const asRoot = process.getuid() === 0 ? [] : ["sudo"];
  const [program, ...rest] = [...asRoot, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", ...args];
  const { status, error } = spawnSync(program, rest, { stdio: "inherit" });
  if (status === 0) return;
  console.error(`"apt-get ${args.join(" ")}" failed${error ? ` (${error.message})` : ""}. Run it as root.`);
  process.exit(1);
}

/** Fills `.peers/NAME` by the commands that `commandsFor` gives, unless it was filled from the same list. */
function installFrom(list, name, commandsFor) {
  const [listFile, folder] = [join(ROOT, list), join(ROOT, ".peers", name)];
  const stamp = join(folder, "installed-from");
  const wanted = readFileSync(listFile, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error(`Installing ${list}…`);
  rmSync(folder, { recursive: true, force: true });
  for (const [program, ...args] of commandsFor(listFile, folder)) {
    const { status, error } = spawnSync(program, args, { stdio: "inherit" });
    if (status === 0) continue;
    console.error(
      `${program} failed${error ? ` (${error.message})` : ""}, so the tests that need ${name} cannot run.`,
    );
    rmSync(folder, { recursive: true, force: true });
    return;
  }
  writeFileSync(stamp, wanted);
}

// Any JDK will do, and each release of Debian has another.
if (spawnSync("javac", ["--version"]).error) PACKAGES.push("default-jdk-headless");
const missing = PACKAGES.filter((name) => !/^Status: .* installed$/m.test(statusOf(name).stdout));
if (statusOf("dpkg").error) {
  console.error(
    `This is not Debian, so install these yourself, or their tests skip: ${PACKAGES.join(", ")}.`,
  );
} else if (missing.length > 0) {
  console.error(`Installing ${missing.join(", ")}…`);
  aptGet("update");
  aptGet("install", "--yes", "--no-install-recommends", ...missing);
}

installFrom("test/peers/orekit/pom.xml", "orekit", (pom, folder) => [
  [
    "mvn",
    "--batch-mode",
    "--quiet",
    "--file",
    pom,
    "dependency:copy-dependencies",
    `-DoutputDirectory=${folder}`,
  ],
]);
installFrom("test/peers/python-oem/requirements.txt", "python-oem", (requirements, folder) => [
  ["/usr/bin/python3", "-m", "venv", folder],
  [join(folder, "bin/pip"), "install", "--quiet", "--requirement", requirements],
]);
