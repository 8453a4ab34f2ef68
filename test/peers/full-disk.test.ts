import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { needProgram } from "../support/needs.ts";
import { LOOPKEEPER, serve, startProgram } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";
import { newFolder, stored } from "../support/stored.ts";
import { eventsIn } from "../support/viewers.ts";

const prlimit = needProgram("prlimit");

describe.skipIf(!prlimit)("when no more can be written", () => {
  it("says at the stop what was not stored, and will not start again without its journal", async () => {
    const folder = newFolder();
    const server = await serve("n4", "--data", folder);
    execFileSync(prlimit ?? "", ["--pid", `${server.child.pid}`, "--fsize=0:"]);
    await server.post("action", { action: "mute", target: "S3" });
    expect(await server.stop()).toBe(1);
    expect(server.output()).toMatch(/A restart will not have its last mutes/);
    for (const bytes of [0, 4096]) {
      const again = startProgram(prlimit ?? "", [
        `--fsize=${bytes}:`,
        process.execPath,
        ...LOOPKEEPER,
        "serve",
        "--port",
        "0",
        "--data",
        folder,
      ]);
      expect(await again.exited()).toBe(2);
      expect(again.output()).toMatch(/^The journal in .* cannot be written .*\n$/);
    }
  });

  it("raises an alarm, goes on switching, and stores all that it missed once there is room", async () => {
    const folder = newFolder();
    const server = await serve("n4", "--rate", "50000", "--data", folder);
    const limitFiles = (bytes: string) =>
      execFileSync(prlimit ?? "", ["--pid", `${server.child.pid}`, `--fsize=${bytes}:`]);
    const stream = await openSocket(server.url, "/v1/stream");
    limitFiles("4096");
    const raised = await stream.next(({ kind }) => kind === "journal-failed");
    await stream.next(({ type, seq }) => type === "handover" && seq > raised.seq + 200);
    limitFiles("unlimited");
    await stream.next(({ kind, change }) => kind === "journal-failed" && change === "cleared");
    await server.stop("SIGKILL");
    const [received, events] = [eventsIn(stream.messages), stored(folder)];
    expect(received.map(({ seq }) => events[seq - 1])).toEqual(received);
  });
});
