import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { WAL_LIMIT_BYTES } from "../../server/runs/journal/database.ts";
import { needProgram } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { LOOPKEEPER, startProgram, whenServing } from "../support/serve.ts";
import { type Json, openSocket } from "../support/sockets.ts";
import { newFolder, stored } from "../support/stored.ts";
import { eventsIn } from "../support/viewers.ts";

const strace = needProgram("strace");
const [DATABASE, WAL] = ["journal.sqlite", "journal.sqlite-wal"];
const CALL = /^(\d+) +(\w+)\(\d+<([^>]+)>(?:, ""\.\.\., \d+, (\d+))?/gm;
const PATIENTLY = { timeout: 90_000 };

/** Serves `n4` at the top rate under strace, which can also make each sync slow. */
async function tracedServer({ syncMs = 0, flags = [] as string[] }) {
  const [folder, trace] = [newFolder(), join(scratchFolder(), "trace")];
  const server = await whenServing(
    startProgram(strace ?? "", [
      ...["-D", "-f", "--seccomp-bpf", "-y", "-s0", "-o", trace, "-e", "trace=fsync,fdatasync,pwrite64"],
      ...(syncMs > 0 ? ["-e", `inject=fsync,fdatasync:delay_enter=${syncMs}ms`] : []),
      ...[process.execPath, ...LOOPKEEPER, "serve", "n4", "--port", "0", "--rate", "100000"],
      ...["--data", folder, ...flags],
    ]),
  );
  const startLength = readFileSync(trace, "utf8").lastIndexOf("\n");
  /** The writes and syncs since it began to serve. */
  const calls = () =>
    [...readFileSync(trace, "utf8").slice(startLength).matchAll(CALL)].map(
      ([, thread, name, path, offset]) => ({
        onMainThread: Number(thread) === server.child.pid,
        sync: name !== "pwrite64",
        file: basename(path ?? ""),
        offset: Number(offset),
      }),
    );
  const restarts = () => calls().filter(({ file, offset }) => file === WAL && offset === 0).length;
  return { server, folder, calls, restarts };
}

describe.skipIf(!strace)("a served journal", () => {
  it("is synced only off the main thread, in an order that a power cut cannot hurt, with a bounded log", async () => {
    const { server, calls, restarts } = await tracedServer({ flags: ["--keep-mb", "1"] });
    const post = async (name: string, body: unknown) =>
      expect((await server.post(name, body)).status, name).toBe(200);
    await expect.poll(restarts, PATIENTLY).toBeGreaterThanOrEqual(3);
    const oldestSeq = async () =>
      ((await (await fetch(`${server.url}/v1/events?limit=1`)).json()) as Json).events[0].seq;
    await expect.poll(oldestSeq, PATIENTLY).toBeGreaterThan(1);
    await post("action", { action: "mute", target: "S3" });
    await post("open-replay", {});
    await post("branch", {});
    await post("clock", { action: "resume" });
    await expect.poll(restarts, PATIENTLY).toBeGreaterThan(restarts());
    await post("load-scenario", { name: "no-start" });
    const seen = calls();

    const onMainThread = seen.filter(({ onMainThread }) => onMainThread);
    expect(onMainThread.length).toBeGreaterThan(1000);
    expect(onMainThread.filter(({ sync, file }) => sync || file === DATABASE)).toEqual([]);

    // w: a frame of the log. h: its header. d: a page of the database. A capital is a sync of that file.
    const order = seen
      .filter(({ file }) => file === WAL || file === DATABASE)
      .map(({ file, sync, offset }) => {
        if (file === DATABASE) return sync ? "D" : "d";
        return sync ? "W" : offset === 0 ? "h" : "w";
      })
      .join("")
      .replace(/(.)\1+/g, "$1");
    expect(order).toMatch(/^([wW]|WdDhW)+(WdD?h?)?$/);
    const longest = seen.reduce(
      (most, { file, offset }) => (file === WAL && offset > most ? offset : most),
      0,
    );
    expect(longest).toBeLessThan(3 * WAL_LIMIT_BYTES);
    expect(await server.stop()).toBe(0);
  });

  it("shows no event that a kill in the middle of a checkpoint would lose", async () => {
    const { server, folder, calls } = await tracedServer({ syncMs: 150 });
    const stream = await openSocket(server.url, "/v1/stream");
    await expect.poll(() => calls().some(({ file }) => file === DATABASE), PATIENTLY).toBe(true);
    await server.stop("SIGKILL");
    const [received, events] = [eventsIn(stream.messages), stored(folder)];
    expect(received.length).toBeGreaterThan(100);
    expect(received.map(({ seq }) => events[seq - 1])).toEqual(received);
  });

  it("goes on switching under an alarm while the disk hangs, and stores it all afterwards", async () => {
    const { server, folder } = await tracedServer({ syncMs: 600 });
    const stream = await openSocket(server.url, "/v1/stream");
    const raised = await stream.next(({ kind }) => kind === "journal-failed");
    expect(raised.message).toMatch(/the disk has not answered for 1 s/);
    const cleared = await stream.next(
      ({ kind, change }) => kind === "journal-failed" && change === "cleared",
    );
    await server.stop("SIGKILL");
    const meanwhile = stored(folder).slice(raised.seq, cleared.seq);
    expect(meanwhile).toEqual(
      eventsIn(stream.messages).filter(({ seq }) => seq > raised.seq && seq <= cleared.seq),
    );
    expect(meanwhile.map(({ type }) => type)).toContain("handover");
  });
});
