import { expect, it } from "vitest";
import { released } from "../released/release.ts";
import { beforeHandover, HANDOVER, watch } from "../support/adapters.ts";
import { hasPythonModule, PYTHON } from "../support/python.ts";
import { serve, startProgram } from "../support/serve.ts";

it.skipIf(!hasPythonModule("websockets"))("hands a loop over to the release's Python example", async () => {
  const server = await serve("n4", "--paused", "--start", beforeHandover(1));
  const events = await watch(server);
  const example = startProgram(PYTHON, [released("examples/payload.py"), server.url, "S2"]);
  await events.next(({ type, driver }) => type === "adapter" && driver === "payload.py");
  await server.post("clock", { action: "resume" });
  const handover = await events.next(({ type, loop }) => type.startsWith("handover") && loop === "L1");
  expect(handover).toMatchObject({ type: "handover", time: HANDOVER, outgoing: "S3", incoming: "S2" });
  expect([await example.stop(), example.output()]).toEqual([0, "off\non\noff\n"]);
});
