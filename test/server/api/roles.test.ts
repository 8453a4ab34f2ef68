import { writeFileSync } from "node:fs";
import Fastify from "fastify";
import { expect, it, vi } from "vitest";
import { REQUEST_NAMES } from "../../../server/api/requests/request-router.ts";
import { addRoutes, webSocketRoutes } from "../../../server/api/routes.ts";
import type { ViewerDependencies } from "../../../server/api/sockets/catch-up.ts";
import { fromAdapterSchema } from "../../../shared/protocol/adapter.ts";
import { ROLES } from "../../../shared/protocol/requests.ts";
import { bearer, host, secretOf, tokensText } from "../../support/host.ts";
import { scratchFile } from "../../support/scratch.ts";
import { openSocket } from "../../support/sockets.ts";
import { openDashboard } from "../../support/viewers.ts";

const CALLERS = [...ROLES, "stranger", "nobody"];
const VIEWERS = ["viewer", "operator", "instructor"];
const OPERATORS = ["operator", "instructor"];

// Who may do what is stated here a second time, on purpose. What there is to do comes from the code.
const ASKERS: Record<string, string[]> = {
  ...Object.fromEntries(["plan", "history", "orbits", "routes", "events"].map((name) => [name, VIEWERS])),
  ...Object.fromEntries(["clock", "action", "preview"].map((name) => [name, OPERATORS])),
};
const askersOf = (name: string) => ASKERS[name] ?? ["instructor"];
const READERS: Record<string, string[]> = {
  "/*": CALLERS,
  "/healthz": CALLERS,
  "/metrics": VIEWERS,
  "/v1/state": VIEWERS,
  "/v1/events": VIEWERS,
  "/v1/taken": ["adapter"],
};
const OPENERS: Record<string, string[]> = { stream: VIEWERS, channel: VIEWERS, adapter: ["adapter"] };

const tokenOf = (caller: string) => (caller === "nobody" ? undefined : secretOf(caller));
const refusalOf = (caller: string) => (ROLES.some((role) => role === caller) ? 403 : 401);
const guarded = (tokens = scratchFile("tokens.yaml", tokensText())) => host("n4", { tokens });
const hello = (kind: string, id: string) => ({ type: "hello", protocol: 1, kind, id });

it("lets each role use its own HTTP routes and no other", async () => {
  const server = await guarded();
  const routes: [string, string][] = [];
  const app = Fastify().addHook("onRoute", ({ method, url }) => {
    for (const each of [method].flat()) routes.push([each, url]);
  });
  await addRoutes(app, server, { contentType: "", text: async () => "" });
  expect(routes.length).toBeGreaterThan(REQUEST_NAMES.length);
  for (const [method, path] of routes) {
    const allowed = method === "POST" ? askersOf(path.replace("/v1/", "")) : READERS[path];
    expect(allowed, `who may ${method} ${path}`).toBeDefined();
    for (const caller of CALLERS) {
      // No request takes this body, so one that is let through changes nothing.
      const body = method === "POST" ? '{"unheard":1}' : undefined;
      const response = await fetch(server.url + path.replace("*", ""), {
        method,
        body,
        headers: bearer(tokenOf(caller)),
      });
      await response.arrayBuffer();
      const passed = method !== "POST" ? 200 : path === "/v1/branch" ? 409 : 400;
      expect(response.status, `${caller}: ${method} ${path}`).toBe(
        allowed?.includes(caller) ? passed : refusalOf(caller),
      );
    }
  }
});

it("lets each role make its own Socket.IO requests and no other", async () => {
  const { url } = await guarded();
  for (const caller of CALLERS) {
    const opening = openDashboard(url, { token: tokenOf(caller) });
    if (!VIEWERS.includes(caller)) {
      await expect(opening, caller).rejects.toMatchObject({ data: { code: "unauthorized" } });
      continue;
    }
    const { ask, snapshots } = await opening;
    const own = REQUEST_NAMES.filter((name) => askersOf(name).includes(caller));
    expect(snapshots[0]).toMatchObject({
      user: { role: caller },
      may: own.filter((name) => name !== "branch"),
    });
    for (const name of REQUEST_NAMES) {
      const { error } = await ask(name, { unheard: 1 });
      expect(error.startsWith("That needs the role"), `${caller}: ${name}: ${error}`).toBe(
        !own.includes(name),
      );
    }
  }
});

it("lets each role open its own WebSockets, and hears an adapter's messages on no other", async () => {
  const { url, feed } = await guarded();
  const { seq } = feed.board;
  const types = fromAdapterSchema.options.map(({ shape }) => shape.type.value);
  for (const kind of Object.keys(webSocketRoutes({ feed } as ViewerDependencies, () => {}))) {
    expect(OPENERS[kind], `who may open ${kind}`).toBeDefined();
    for (const caller of CALLERS) {
      const opening = openSocket(url, `/v1/${kind}?station=London`, bearer(tokenOf(caller)));
      if (!OPENERS[kind]?.includes(caller)) {
        await expect(opening, `${caller}: ${kind}`).rejects.toThrow(`${refusalOf(caller)}`);
        continue;
      }
      const { socket, send } = await opening;
      if (kind !== "adapter") for (const type of types) send({ ...hello("payload", "S2"), type });
      send({ action: "mute", target: "all" });
      await new Promise((resolve) => socket.once("pong", resolve).ping());
    }
  }
  const { ask } = await openDashboard(url, { token: secretOf("instructor") });
  for (const type of types) expect(await ask(type, hello("payload", "S2"))).toMatchObject({ ok: false });
  expect(feed.board.seq).toBe(seq);
});

it("ties an adapter to its devices", async () => {
  const { url, feed } = await guarded();
  const claim = async (...claims: [string, string][]) => {
    const adapter = await openSocket(url, "/v1/adapter", bearer(secretOf("adapter")));
    for (const [kind, id] of claims) adapter.send(hello(kind, id));
    return adapter;
  };
  const refused = await claim(["payload", "S3"], ["payload", "S2"]);
  await expect.poll(() => refused.socket.readyState).toBe(refused.socket.CLOSED);
  expect(refused.messages).toEqual([
    { type: "bye", reason: "this token is for S2, London alone.", retry: false },
  ]);
  expect(feed.board.adapters.filter(({ builtIn }) => !builtIn)).toEqual([]);
  const greedy = await claim(["payload", "S2"], ["payload", "S3"]);
  expect((await greedy.next(({ type }) => type === "error")).message).toContain("already has payload S2");
  await claim(["earth-station", "London"]);
  await expect
    .poll(() => feed.board.adapters.flatMap(({ id, builtIn }) => (builtIn ? [] : id)))
    .toEqual(["S2", "London"]);
});

it("records the token's name, whoever the body says that it is", async () => {
  const { ask, events } = await openDashboard((await guarded()).url, { token: secretOf("operator") });
  await ask("action", { action: "mute", target: "S3", by: "the instructor" });
  expect(events.find(({ type }) => type === "action").by).toBe("the operator");
});

it("follows the tokens file: a removed token is cut off, a new one works, and a broken file changes nothing", async () => {
  const file = scratchFile("tokens.yaml", tokensText(["viewer", "operator"]));
  const { url, logger } = await guarded(file);
  const statusOf = async (role: string) =>
    (await fetch(`${url}/v1/state`, { headers: bearer(secretOf(role)) })).status;
  const stream = await openSocket(url, "/v1/stream", bearer(secretOf("operator")));
  const removed = await openDashboard(url, { token: secretOf("operator") });
  const kept = await openDashboard(url, { token: secretOf("viewer") });
  writeFileSync(file, tokensText(["viewer", "instructor"]));
  await expect
    .poll(() => [removed.socket.connected, stream.socket.readyState])
    .toEqual([false, stream.socket.CLOSED]);
  const errors = vi.spyOn(logger, "error");
  writeFileSync(file, "tokens: [");
  await expect.poll(() => errors).toHaveBeenCalled();
  expect(await Promise.all([...VIEWERS, "stranger"].map(statusOf))).toEqual([200, 401, 200, 401]);
  expect(await kept.ask("events", {})).toMatchObject({ ok: true });
});
