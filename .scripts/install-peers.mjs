// Installs the Debian packages that `npm run test:peers` runs against, if any is missing.
import { spawnSync } from "node:child_process";

const PACKAGES = [
  "chromium",
  "fonts-dejavu-core",
  "git", // For `npm run check-package`.
  "libhamlib-utils",
  "openssl",
  "python3-skyfield",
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
