import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { surveyOf } from "../../../shared/analysis/survey.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { type Content, html, page } from "../formats/html.ts";
import { coverageFigures } from "./coverage-figure.ts";
import { FINDING_LABELS, findingsOf } from "./findings.ts";
import { gatewayFigure } from "./gateway-figure.ts";
import type { SectionTable } from "./section.ts";
import { sectionsOf } from "./sections.ts";
import { closeUpFigure, trackFigure } from "./track-figures.ts";

const STYLE = `
:root { --sea: #eef4fa; --land: #d3dae2; }
@media (prefers-color-scheme: dark) { :root { --sea: #141d28; --land: #2f3b4a; } }
.on-light svg { --sea: #fff; --ink: #1b2330; --page: #fff; --bad: #b4231b; }
figure { margin: 1.25rem 0; break-inside: avoid; } figcaption { color: var(--faint); margin-top: .25rem; }
svg { display: block; width: 100%; } svg path { fill: none; stroke-linejoin: round; }
svg text { font-size: 12px; stroke: var(--sea); stroke-width: 3px; stroke-linejoin: round; paint-order: stroke; }
svg .name { font-size: 13px; font-weight: 600; } svg .axis { fill: var(--faint); stroke: none; }
svg .sea { fill: var(--sea); stroke: var(--line); } svg .land { fill: var(--land); }
svg .coast { stroke: #1b2330; stroke-width: .6; opacity: .7; }
svg .grid { stroke: var(--faint); stroke-width: .5; opacity: .35; }
svg .track { stroke: var(--accent); opacity: .7; } svg .loop { stroke: var(--accent); stroke-width: 3.5; }
svg .area { fill: var(--good); fill-opacity: .25; stroke: var(--good); stroke-width: 1.25; }
svg .terminal { fill: var(--page); stroke: var(--ink); stroke-width: 1.25; } svg .gateway { fill: var(--ink); }
svg .handover { fill: var(--bad); stroke: var(--page); stroke-width: 1.5; }
.globes { display: grid; grid-template-columns: repeat(auto-fill, minmax(16.5rem, 1fr)); gap: 1rem 2rem; text-align: center; }
.key { display: flex; flex-wrap: wrap; gap: .25rem 1rem; list-style: none; margin: .25rem 0; padding: 0; }
.key span { display: inline-block; width: 1.4em; height: .8em; margin-right: .35em; }
.findings { list-style: none; padding: .5rem 1rem; background: var(--panel); border-radius: 6px; }
.findings li { display: grid; grid-template-columns: 5.5rem 1fr; margin: .4rem 0; }
.table { overflow-x: auto; margin: .75rem 0; } td { white-space: nowrap; } td:last-child { white-space: normal; }
`;

function tableHtml(name: string, { columns, rows }: SectionTable): Content {
  if (rows.length === 0) return null;
  const styles = columns.map(({ decimals }) => decimals !== undefined && html` class="number"`);
  const head = columns.map(({ title }, at) => html`<th scope="col"${styles[at]}>${title}</th>`);
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, at) => html`<td${styles[at]}>${cell}</td>`)}</tr>\n`,
  );
  return html`<div class="table" tabindex="0" role="group" aria-label="${name}"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** The design sheet with its pictures, as one page that needs no other file. */
export function designReport(scene: Scene, analysis: DesignAnalysis): string {
  const survey = surveyOf(createConstellation(scene.orbits), analysis.span.fromMs);
  const figures: Record<string, Content> = {
    Orbits: trackFigure(survey, analysis, scene.stations),
    Loops: closeUpFigure(survey, analysis),
    Coverage: coverageFigures(survey, analysis),
    "Gateway areas": gatewayFigure(survey, analysis, scene.stations),
  };
  const findings = findingsOf(analysis, scene).map(
    ({ level, text }) =>
      html`<li><strong class="${level}">${FINDING_LABELS[level]}</strong><span>${text}</span></li>`,
  );
  const sections = sectionsOf(analysis, scene.orbits).map(({ title, parts }) => {
    const body = parts.map((part) =>
      typeof part === "string" ? html`<p>${part}</p>` : tableHtml(title, part),
    );
    return html`<section><h2>${title}</h2>${figures[title]}${body}</section>\n`;
  });
  const title = `Design analysis: ${scene.name}`;
  const body = html`<h1>${title}</h1><p class="faint">${scene.description}</p>
<ul class="findings">${findings}</ul>${sections}
<p class="faint">Made by Loopkeeper. Places are latitude,longitude in degrees. Coastlines are from Natural Earth.</p>`;
  return page(title, body, STYLE);
}
