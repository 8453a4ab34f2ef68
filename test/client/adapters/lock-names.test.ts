import { expect, it } from "vitest";
import { lockNamesOf } from "../../../client/adapters/guard/lock-names.ts";

async function shareALock(first: string, second: string, secondPort = 4532) {
  const names = await lockNamesOf({ host: first, port: 4532 });
  return (await lockNamesOf({ host: second, port: secondPort })).some((name) => names.includes(name));
}

it.each([
  ["127.0.0.1", "localhost"],
  ["127.0.0.1", "127.0.1.1"],
  ["127.0.0.1", "0.0.0.0"],
  ["127.0.0.1", "0:0:0:0:0:0:0:1"],
  ["192.0.2.7", "::ffff:192.0.2.7"],
  ["192.0.2.7", "::FFFF:c000:207"],
  ["2001:db8::7", "2001:DB8:0:0::0007"],
])("takes %s and %s for one device", async (first, second) => {
  expect(await shareALock(first, second)).toBe(true);
});

it("tells other hosts and other ports apart", async () => {
  expect(await shareALock("192.0.2.7", "192.0.2.8")).toBe(false);
  expect(await shareALock("192.0.2.7", "127.0.0.1")).toBe(false);
  expect(await shareALock("127.0.0.1", "127.0.0.1", 4533)).toBe(false);
});
