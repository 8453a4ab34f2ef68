import { ALARM_KINDS, type AlarmKind } from "../../../shared/protocol/alarm-kinds.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { RunStats } from "../../runs/scoring/run-stats.ts";
import { type Content, type Html, html, page } from "../formats/html.ts";
import { TIMELINE_STYLE, timelinePicture } from "./debrief-timeline.ts";
import { evidenceSummary, evidenceText, secondsText } from "./evidence-text.ts";

export interface Debriefed {
  readonly scenario: { readonly description: string } | null;
  readonly stats: RunStats;
  readonly score: Score;
}

const STYLE = `${TIMELINE_STYLE} .side { display: flex; flex-wrap: wrap; gap: 1rem 3rem; align-items: start; }
.when { white-space: nowrap; } h3 { font-size: 1rem; margin-bottom: 0; } article + article { margin-top: 4rem; }`;

function table(titles: readonly string[], rows: readonly (readonly Content[])[]): Content {
  const cell = (content: Content): Html =>
    html`<td class="${typeof content === "number" && "number"}">${typeof content === "number" ? Number(content.toFixed(3)) : content}</td>`;
  const head = titles.map(
    (title, index) =>
      html`<th class="${rows.some((row) => typeof row[index] === "number") && "number"}">${title}</th>`,
  );
  return (
    rows.length > 0 &&
    html`<table><tr>${head}</tr>${rows.map((row) => html`<tr>${row.map(cell)}</tr>`)}</table>`
  );
}

function section(title: string, content: Content): Content {
  return content && html`<h2>${title}</h2>${content}`;
}

const when = (time: string): Html => html`<span class="when">${time.slice(0, -1).replace("T", " ")}</span>`;
const mark = (passed: boolean): Html =>
  passed ? html`<span class="good">✓ met</span>` : html`<b class="bad">✗ missed</b>`;

function outcomeOf({ passed, finished, expectations }: Score): Html {
  if (expectations.length === 0) return html`<span class="faint">not scored</span>`;
  if (!finished) return html`<span class="caution">not finished</span>`;
  return passed ? html`<span class="good">passed</span>` : html`<span class="bad">failed</span>`;
}

/** Faults, alarms and actions in one list. Within an instant, cause comes before effect. */
function story({ faults, occurrences, actions }: RunStats, end: string): Content[][] {
  const lines: [time: string, what: Content, text: string][] = [];
  for (const { fault, startMs, endMs, active } of faults.values()) {
    lines.push([
      isoTime(startMs),
      html`<span class="caution">Fault</span>`,
      `${fault.fault} on ${fault.target}.`,
    ]);
    if (!active && endMs !== null)
      lines.push([isoTime(endMs), "Fault ended", `${fault.fault} on ${fault.target}.`]);
  }
  for (const { raised } of occurrences)
    lines.push([raised.time, html`<span class="bad">Alarm</span>`, raised.message]);
  for (const { time, by, refused, outcome } of actions)
    lines.push([time, refused ? "Refused" : "Action", `${outcome} (${by})`]);
  for (const { raised, clearedMs } of occurrences) {
    if (clearedMs !== undefined)
      lines.push([isoTime(clearedMs), html`<span class="good">Cleared</span>`, raised.id]);
  }
  return lines
    .filter(([time]) => time <= end)
    .sort(([a], [b]) => Date.parse(a) - Date.parse(b))
    .map(([time, what, text]) => [when(time), what, text]);
}

function procedureFor(kind: AlarmKind): Html {
  const { title, meaning, steps } = ALARM_KINDS[kind];
  return html`<h3>${title}</h3><div class="faint">${meaning}</div><ol>${steps.map((step) => html`<li>${step}</li>`)}</ol>`;
}

function articleOf({ scenario, stats, score }: Debriefed): Html {
  const kinds = [...new Set(stats.occurrences.map(({ raised }) => raised.kind))];
  const verdicts = score.expectations.map(({ text, value, note, passed }) => [
    text,
    value ?? "nothing",
    html`${mark(passed)}${note !== undefined && `: ${note}`}`,
  ]);
  const loops = score.loops.map((loop) => [
    loop.id,
    loop.darkS,
    loop.overlapS,
    loop.unknownS,
    evidenceText(loop),
  ]);
  const services = score.services.map(({ name, outageS, availability }) => [
    name,
    outageS,
    Math.floor(availability * 1e5) / 1e3,
  ]);
  const alarms = score.alarms.map(({ id, raised, acknowledgeS, recoverS }) => [
    when(raised),
    id,
    acknowledgeS ?? "never",
    recoverS ?? "never",
  ]);
  return html`<article>
<h1>${score.scenario}: ${outcomeOf(score)}</h1>
<p>${scenario?.description ?? ""}</p>
<p class="faint">${when(score.start)} to ${when(score.end)} UTC, seed ${score.seed}. Handovers: ${score.handovers.verified} verified, ${score.handovers.failed} failed.</p>
<p><b>Evidence: ${evidenceSummary(score.loops)}.</b>${score.unknownS > 0 && ` For ${secondsText(score.unknownS)}, some device could not be read.`}</p>
${score.problems.map((problem) => html`<p class="bad">${problem}</p>`)}
${section("Expectations", table(["Expected", "Value", "Verdict"], verdicts))}
<h2>Occupancy</h2>
${timelinePicture(stats, Date.parse(score.end))}
<p class="faint">Solid bars are trouble, and grey ones with a dashed edge are unknown time, which is neither dark nor lit. Both are widened if they would be too thin to see. Point at a bar for its times.</p>
<div class="side">${table(["Loop", "Dark (s)", "Overlap (s)", "Unknown (s)", "Evidence"], loops)}${table(["Service", "Outage (s)", "Availability (%)"], services)}</div>
${section("What happened", table(["UTC", "What", "Detail"], story(stats, score.end)))}
${section("Alarms", table(["Raised", "Alarm", "Acknowledged after (s)", "Cleared after (s)"], alarms))}
${section("Procedures", kinds.length > 0 && kinds.map(procedureFor))}
</article>`;
}

/** One self-contained page on how one or more scenarios went. */
export function debriefOf(runs: readonly Debriefed[]): string {
  const title = runs.length === 1 ? runs[0]?.score.scenario : `${runs.length} scenarios`;
  const summary =
    runs.length > 1 &&
    html`<article><h1>Debrief</h1>${table(
      ["Scenario", "Outcome", "Evidence"],
      runs.map(({ score }) => [score.scenario, outcomeOf(score), evidenceSummary(score.loops)]),
    )}</article>`;
  return page(`Debrief: ${title}`, html`${summary}${runs.map(articleOf)}`, STYLE);
}
