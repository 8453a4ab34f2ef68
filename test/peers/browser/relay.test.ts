import { describe, expect, it } from "vitest";
import { chromiumPath, textOf, withChromium } from "../../support/browser.ts";
import { hasRedis, startRedis } from "../../support/redis.ts";
import { serve, startLoopkeeper, whenServing } from "../../support/serve.ts";

describe.skipIf(!chromiumPath || !hasRedis)("the dashboard on a relay", () => {
  const open = withChromium();

  it("waits for the server, has no controls, and is stale for as long as Redis is gone", async () => {
    const redis = await startRedis();
    const relay = await whenServing(startLoopkeeper(["relay", "--port", "0", "--redis", redis.url]));
    const { page, problems } = await open(relay.url);
    await serve("n4", "--paused", "--redis", redis.url);
    await textOf(page, ".connection").toContain("Connected");
    await textOf(page, "body").toContain("This server is read-only.");
    await redis.kill();
    await textOf(page, ".connection").toContain("STALE");
    await redis.restart();
    await textOf(page, ".connection").toContain("Connected");
    expect(problems).toEqual([]);
  });
});
