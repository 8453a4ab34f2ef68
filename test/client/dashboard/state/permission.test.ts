import { expect, it } from "vitest";
import { Store } from "../../../../client/dashboard/state/store.ts";

const anyone = { name: null, role: "instructor" };

it.each([
  ["action", { may: ["plan"], user: { name: "Ann", role: "viewer" }, source: {} }, "operator's token"],
  ["exercise", { may: ["clock"], user: { name: "Ann", role: "operator" }, source: {} }, "instructor's token"],
  ["action", { may: ["clock"], user: anyone, source: { replay: {} } }, "replay"],
  ["action", { may: [], user: { name: null, role: "viewer" }, source: {} }, "read-only"],
  ["routes", { may: [], user: anyone, source: {} }, "does not answer"],
])("says why %s is not allowed to %j", (name, access, reason) => {
  const store = new Store();
  store.access.value = access;
  expect(store.whyForbidden(name)).toContain(reason);
});

it("allows nothing while the page is stale", () => {
  const store = new Store();
  store.access.value = { may: ["action"], user: anyone, source: {} };
  expect([store.whyForbidden("action"), store.whyNot("action")]).toEqual([
    undefined,
    "The server is not sending.",
  ]);
});
