import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { outputOf, parseJsonLines } from "../support/command.ts";

const SHIPPED = new URL("../../sim-config/scenarios/", import.meta.url);
const SCENARIOS = readdirSync(SHIPPED).map((file) => file.replace(".yaml", ""));

const folder = mkdtempSync(join(tmpdir(), "loopkeeper-"));
const written = (name: string) => readFileSync(join(folder, name), "utf8");
let scores: string;
let runs: { id: string; scenario: string }[];

beforeAll(async () => {
  const files = ["--junit", "junit.xml", "--debrief", "debrief.html", "--data", "journal"];
  scores = await outputOf(["rehearse", "all", "--json", ...files], folder);
  runs = JSON.parse(await outputOf(["journal", "runs", "journal", "--json"], folder));
});
afterAll(() => rmSync(folder, { recursive: true }));

/** One line that stands for a text too long to keep: its SHA-256, how much there is of it, and what it is. */
function digestLine(text: string, count: number, label: string): string {
  return `${createHash("sha256").update(text).digest("hex")} ${`${count}`.padStart(6)} ${label}\n`;
}

it("prints the recorded summary", async () => {
  await expect(await outputOf(["rehearse", "all"])).toMatchFileSnapshot("recordings/summary.txt");
});

it("gives the recorded scores", async () => {
  await expect(scores).toMatchFileSnapshot("recordings/scores.json");
});

it("writes the recorded JUnit file", async () => {
  await expect(written("junit.xml")).toMatchFileSnapshot("recordings/junit.xml");
});

it("writes the recorded debrief of one scenario", async () => {
  await outputOf(["rehearse", "no-start", "--debrief", "no-start.html"], folder);
  await expect(written("no-start.html")).toMatchFileSnapshot("recordings/no-start-debrief.html");
});

it("writes the recorded debrief of all scenarios", async () => {
  const lines = written("debrief.html")
    .split(/(?=<article)/)
    .map((part) => digestLine(part, Buffer.byteLength(part), part.match(/<h1>([\w-]+)/)?.[1] ?? "head"));
  await expect(lines.join("")).toMatchFileSnapshot("recordings/debrief.txt");
});

it.each(SCENARIOS)("journals the recorded events of %s", async (name) => {
  const run = runs.find(({ scenario }) => scenario === name)?.id ?? "none";
  const text = await outputOf(["journal", "export", "journal", "--run", run], folder);
  const events = parseJsonLines(text);
  const lines = [...new Set(events.map(({ type }) => type))].sort().map((type) => {
    // Without their numbers, so that one more event changes only the line of its own type.
    const ofType = events.filter((event) => event.type === type).map(({ seq, ...event }) => event);
    return digestLine(JSON.stringify(ofType), ofType.length, type);
  });
  const whole = digestLine(text, events.length, "(the whole export)");
  await expect([whole, ...lines].join("")).toMatchFileSnapshot(`recordings/events/${name}.txt`);
});

it("draws the recorded faults in a campaign, and gives its figures", async () => {
  const month = readFileSync(new URL("month-of-faults.yaml", SHIPPED), "utf8");
  writeFileSync(join(folder, "week.yaml"), month.replace("duration: 30d", "duration: 7d"));
  const campaign = ["rehearse", "week.yaml", "--runs", "2", "--json", "--save-worst", "worst.yaml"];
  await expect(await outputOf(campaign, folder)).toMatchFileSnapshot("recordings/campaign.json");
  await expect(written("worst.yaml")).toMatchFileSnapshot("recordings/campaign-worst.yaml");
});
