import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Keeps the journals of the servers that tests start out of the user's own folder. */
export default function setUp() {
  const folder = mkdtempSync(join(tmpdir(), "loopkeeper-state-"));
  process.env.XDG_STATE_HOME = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
