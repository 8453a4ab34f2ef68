import { expect, it } from "vitest";
import { whyForbidden, whyNot } from "../../../../client/dashboard/access/permission.ts";
import { Feed } from "../../../../client/dashboard/feed/feed.ts";

const anyone = { name: null, role: "instructor" };

it.each([
  ["action", { may: ["plan"], user: { name: "Ann", role: "viewer" }, source: {} }, "operator's token"],
  ["exercise", { may: ["clock"], user: { name: "Ann", role: "operator" }, source: {} }, "instructor's token"],
  ["action", { may: ["clock"], user: anyone, source: { replay: {} } }, "replay"],
  ["action", { may: [], user: { name: null, role: "viewer" }, source: {} }, "read-only"],
  ["routes", { may: [], user: anyone, source: {} }, "does not answer"],
])("says why %s is not allowed to %j", (name, access, reason) => {
  const feed = new Feed();
  feed.access.value = access;
  expect(whyForbidden(feed, name)).toContain(reason);
});

it("allows nothing while the page is stale", () => {
  const feed = new Feed();
  feed.access.value = { may: ["action"], user: anyone, source: {} };
  expect([whyForbidden(feed, "action"), whyNot(feed, "action")]).toEqual([
    undefined,
    "The server is not sending.",
  ]);
});
