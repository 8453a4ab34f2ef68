import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { needProgram } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

const MODULE = new URL("../../dist/server/runs/journal/durable-record.js", import.meta.url);
const prlimit = needProgram("prlimit");

/** Runs `wrapper` around a Node that has a `record` in `folder`, and gives what `script` prints, line by line. */
function printedBy([wrapper = "", ...args]: string[], folder: string, script: string): string[] {
  const program = `
    import { execFileSync } from "node:child_process";
    import { writeFileSync } from "node:fs";
    import { durableRecordIn } from "${MODULE}";
    const record = durableRecordIn(${JSON.stringify(folder)}, "holds");
    const write = (value) => record.write(value).then(() => "stored", (error) => error.code)
      .then((outcome) => console.log(outcome, record.read()));
    ${script}`;
  const node = [process.execPath, "--input-type=module", "--eval", program];
  return execFileSync(wrapper, [...args, ...node], { encoding: "utf8" })
    .trim()
    .split("\n");
}

/** A disk of 256 kB at `folder`, which only the wrapped program sees. */
const onSmallDisk = (folder: string) => [
  ...["unshare", "--map-root-user", "--mount", "sh", "-c"],
  ...['mount -t tmpfs -o size=256k tmpfs "$0" && exec "$@"', folder],
];

describe("a durable record", () => {
  it("takes new values on a full disk, and keeps the last when one is too large", ({ skip }) => {
    const folder = scratchFolder();
    const [unshare = "", ...args] = onSmallDisk(folder);
    skip(spawnSync(unshare, [...args, "true"]).status !== 0, "this user may not mount a tmpfs");
    const script = `
      await write("S1");
      try { writeFileSync("${folder}/filler", Buffer.alloc(1e6)); } catch (error) { console.log(error.code); }
      for (const value of ["S2", "S3", "x".repeat(500_000), "x".repeat(500_000), "S4"]) await write(value);`;
    expect(printedBy(onSmallDisk(folder), folder, script)).toEqual([
      "stored S1",
      "ENOSPC",
      "stored S2",
      "stored S3",
      "ENOSPC S3",
      "ENOSPC S3",
      "stored S4",
    ]);
  });

  it.skipIf(!prlimit)("keeps the earlier value when writes are cut short, however often", () => {
    const script = `
      const limit = (bytes) => execFileSync("${prlimit}", ["--pid", process.pid, "--fsize=" + bytes + ":"]);
      await write("S1");
      limit("unlimited");
      await write("S2");
      for (const bytes of [70, 0, 70, "unlimited"]) { limit(bytes); await write("S3"); }`;
    expect(printedBy([prlimit ?? "", "--fsize=4096:"], scratchFolder(), script)).toEqual([
      "EFBIG undefined",
      "stored S2",
      "EFBIG S2",
      "EFBIG S2",
      "EFBIG S2",
      "stored S3",
    ]);
  });
});
