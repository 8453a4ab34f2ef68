import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { scratchFile } from "../support/scratch.ts";
import { serve } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";

it("writes the debrief of a run that is being replaced when the server stops", async () => {
  const file = scratchFile("debrief.html", "");
  const server = await serve("n4", "--paused", "--debrief", file);
  // This adapter never confirms its mute, so the run takes seconds to stop.
  const adapter = await openSocket(server.url, "/v1/adapter");
  adapter.send({ type: "hello", protocol: 1, kind: "payload", id: "S3" });
  await adapter.next(({ type }) => type === "welcome");
  server.post("load-scenario", { name: "stuck-on" }).catch(() => {});
  await adapter.next(({ type, muted }) => type === "schedule" && muted);
  await server.stop();
  expect(readFileSync(file, "utf8")).toContain("<h1>n4:");
});
