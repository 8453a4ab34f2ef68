import { expect, it } from "vitest";
import { beforeHandover, HANDOVER, watch } from "../support/adapters.ts";
import { serve, startProgram } from "../support/serve.ts";
import { released } from "./release.ts";

it("hands a loop over between two of the release's example adapters", async () => {
  const server = await serve("n4", "--paused", "--start", beforeHandover(1));
  const events = await watch(server);
  const [outgoing, incoming] = ["S3", "S2"].map((id) =>
    startProgram(process.execPath, [released("examples/payload.mjs"), server.url, id]),
  );
  for (const satellite of ["S3", "S2"]) {
    await events.next(
      ({ type, id, driver }) => type === "adapter" && id === satellite && driver === "payload.mjs",
    );
  }
  await server.post("clock", { action: "resume" });
  const handover = await events.next(({ type, loop }) => type.startsWith("handover") && loop === "L1");
  expect(handover).toMatchObject({ type: "handover", time: HANDOVER, outgoing: "S3", incoming: "S2" });
  expect([await outgoing.stop(), await incoming.stop()]).toEqual([0, 0]);
});
