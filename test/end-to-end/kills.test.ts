import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { randomFor } from "../../server/simulation/kernel/random.ts";
import { serve } from "../support/serve.ts";
import { type Json, openSocket } from "../support/sockets.ts";
import { newFolder, stored } from "../support/stored.ts";
import { eventsIn } from "../support/viewers.ts";

it("holds every event that a client had received, after kill -9 at 20 random moments", {
  timeout: 400_000,
}, async () => {
  const folder = newFolder();
  const random = randomFor(1, "kills");
  const received: Json[] = [];
  for (let kill = 0; kill < 20; kill++) {
    const server = await serve("n8-four-tracks", "--rate", "100000", "--data", folder);
    const stream = await openSocket(server.url, "/v1/stream");
    await stream.next(({ seq }) => seq !== undefined);
    await sleep(random() * 400);
    await server.stop("SIGKILL");
    received.push(...eventsIn(stream.messages));
    const events = stored(folder);
    expect(events.every(({ seq }, index) => seq === index + 1)).toBe(true);
    expect(received.map(({ seq }) => events[seq - 1])).toEqual(received);
  }
  expect(stored(folder).filter(({ type }) => type === "alarm")).toEqual([]);
});
