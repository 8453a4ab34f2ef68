import { expect, it } from "vitest";
import { isoTime } from "../../shared/time/units.ts";
import { EPOCH_MS } from "../support/designs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { serve } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";

const minute = (minutes: number) => isoTime(EPOCH_MS + minutes * 60_000);

it("an outage keeps a real uplink off at once, goes on through a restart, and another run starts it muted", async () => {
  const flags = ["--data", scratchFolder(), "--paused"];
  let served = await serve("molniya", ...flags);
  const restart = async (config) => {
    served.child.kill();
    await served.exit;
    served = await serve(config, ...flags);
  };
  const { socket, messages } = await openSocket(served.url, "/v1/adapter");
  socket.send(
    JSON.stringify({ type: "hello", protocol: 1, kind: "earth-station", id: "Svalbard", uplink: true }),
  );
  const isMuted = () => messages.findLast(({ type }) => type === "tracks")?.muted === true;
  await expect.poll(() => messages.map(({ type }) => type)).toContain("tracks");
  expect(isMuted()).toBe(false);
  await served.post("action", { action: "plan-outage", target: "Svalbard", until: minute(60) });
  await served.post("action", {
    action: "plan-outage",
    target: "MOLNIYA-A",
    from: minute(10),
    until: minute(20),
  });
  await expect.poll(isMuted).toBe(true);
  socket.close();

  await restart("molniya");
  const { rules, loops, outages } = await served.state();
  expect(outages.map(({ target }) => target)).toEqual(["Svalbard", "MOLNIYA-A"]);
  expect(rules).toMatchObject({ inOutage: ["Svalbard"], muted: [] });
  expect(loops[1].nextDark).toMatchObject({ from: minute(10), until: minute(20), kind: "outage" });

  await restart("n4");
  expect((await served.state()).rules.muted).toEqual(["Svalbard"]);
});
