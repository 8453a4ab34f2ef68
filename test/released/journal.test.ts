import { join } from "node:path";
import { parse } from "csv-parse/sync";
import Database from "libsql";
import { expect, it } from "vitest";
import { outputOf, parseJsonLines } from "../support/command.ts";
import { serve, startLoopkeeper, whenServing } from "../support/serve.ts";
import { type Json, openSocket } from "../support/sockets.ts";
import { journalOf } from "../support/viewers.ts";
import answers from "./ff4d072/journal-answers.json";
import { copyOfJournal } from "./release.ts";

const [REHEARSED, SERVED] = answers.runs;

/** A run's events as the release stored them, read with no help from today's code. */
function storedEvents(run: string): Json[] {
  const database = new Database(join(copyOfJournal(), "journal.sqlite"));
  const rows: Json[] = database
    .prepare("SELECT events.body FROM events JOIN runs ON key = run WHERE id = ? ORDER BY seq")
    .all(run);
  database.close();
  return rows.map(({ body }) => JSON.parse(body));
}

const replay = (...args: string[]) =>
  whenServing(startLoopkeeper(["replay", copyOfJournal(), "--port", "0", "--paused", ...args]));

it("lists the release's runs", async () => {
  const listed = await outputOf(["journal", "runs", copyOfJournal(), "--json"]);
  expect(JSON.parse(listed)).toMatchObject(answers.runs);
});

it.each(answers.runs)("exports the $events events of run $id", async ({ id, events }) => {
  const stored = storedEvents(id);
  expect(stored).toHaveLength(events);
  const command = ["journal", "export", copyOfJournal(), "--run", id];
  expect(parseJsonLines(await outputOf(command))).toMatchObject(stored);
  const rows: Json[] = parse(await outputOf([...command, "--format", "csv"]), { bom: true, columns: true });
  expect(Object.keys(rows[0])).toEqual(expect.arrayContaining(answers.csvColumns));
  expect(rows.map(({ json }) => JSON.parse(json))).toMatchObject(stored);
});

it.each(answers.replayed)(
  "replays to the state that the release showed at $time",
  async ({ run, ...state }) => {
    const server = await replay("--run", run, "--start", state.time);
    expect(await server.state()).toMatchObject(state);
  },
);

it("branches from the release's rehearsal, with its fault and its dark loop", async () => {
  const server = await replay("--run", REHEARSED.id, "--start", "2026-01-01T02:59:40Z", "--branch");
  const { run, loops } = await server.state();
  expect(run).not.toBe(REHEARSED.id);
  expect(loops[0]).toMatchObject({ id: "L1", state: "dark" });
  expect((await server.post("exercise", {})).body.faults).toMatchObject(answers.faults.rehearsed);
});

it("goes on with the release's run: its events, faults, alarms and overrides", async () => {
  const server = await serve("n4", "--data", copyOfJournal(), "--paused", "--rate", "100000");
  const { services, ...resumed } = answers.resumed;
  const state = await server.state();
  expect(state).toMatchObject({ ...resumed, run: SERVED.id });
  // The release chose each route anew. A restart now keeps the one that was in use.
  const inUse = (name: string) =>
    storedEvents(SERVED.id).findLast(({ service, route }) => service === name && route.loops).route.loops;
  expect(state.services).toMatchObject(services.map(({ name }) => ({ name, route: { loops: inUse(name) } })));
  expect((await server.post("exercise", {})).body.faults).toMatchObject(answers.faults.served);

  const stream = await openSocket(server.url, "/v1/stream");
  await server.post("clock", { action: "resume" });
  await stream.next(({ type }) => type === "handover");
  await server.post("clock", { action: "pause" });
  const events = await journalOf(server.url);
  expect(events.slice(0, SERVED.events)).toMatchObject(storedEvents(SERVED.id));
  expect(events[SERVED.events]).toMatchObject({ seq: SERVED.events + 1, type: "clock", change: "start" });
  expect(events.slice(SERVED.events).map(({ type }) => type)).toContain("handover");
});
