import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { exported, oemSegments, runExport } from "../../support/export-command.ts";
import { needInstalledPeer } from "../../support/installed-peers.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";

const SCRIPT = fileURLToPath(new URL("read_oem.py", import.meta.url));
const venv = needInstalledPeer("python-oem");

function readInPython(files: string[]) {
  const { status, stdout, stderr } = spawnSync(join(venv, "bin/python"), [SCRIPT, ...files], {
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe.skipIf(!venv)("Python's oem package", () => {
  it.each(["2026-01-01T00:00", "2016-12-31T23:30"])(
    "reads each file of export oem --split --from %s",
    (from) => {
      const folder = scratchFolder();
      exported("oem", "n4", "--from", from, "--hours", "1", "--split", "--out", folder);
      const files = readdirSync(folder).map((name) => join(folder, name));
      expect(files).toHaveLength(18);
      expect(readInPython(files)).toEqual(
        files
          .map((file) => oemSegments(readFileSync(file, "utf8")))
          .map((segments) => ({
            names: segments.map(({ OBJECT_NAME }) => OBJECT_NAME),
            times: segments.flatMap(({ times }) => times),
            states: segments.flatMap(({ states }) => states),
          })),
      );
    },
  );

  it("refuses the message with several satellites, of which the export warns", () => {
    const { stdout, stderr } = runExport("oem", "n4", "--hours", "1");
    expect(stderr).toContain("--split");
    expect(readInPython([scratchFile("n4.oem", stdout)])).toEqual([
      { refusal: expect.stringMatching(/OBJECT/) },
    ]);
  });
});
