import type { Score } from "../../../shared/protocol/score.ts";
import { describeVerdict } from "../../runs/scoring/score.ts";
import { type Html, html } from "../formats/html.ts";
import { evidenceText } from "./evidence-text.ts";

interface Case {
  readonly name: string;
  readonly failure: string | undefined;
}

function casesOf({ expectations, problems }: Score): Case[] {
  return [
    ...expectations.map((verdict) => ({
      name: verdict.text,
      failure: verdict.passed ? undefined : describeVerdict(verdict),
    })),
    ...problems.map((problem) => ({ name: "the timeline runs as written", failure: problem })),
  ];
}

function counts(cases: readonly Case[]): Html {
  return html`tests="${cases.length}" failures="${cases.filter(({ failure }) => failure !== undefined).length}" errors="0"`;
}

function propertiesOf({ loops, unknownS }: Score): Html {
  const properties = loops.flatMap((loop) => [
    html`      <property name="unknownS of ${loop.id}" value="${loop.unknownS}"/>\n`,
    html`      <property name="evidence of ${loop.id}" value="${evidenceText(loop)}"/>\n`,
  ]);
  return html`    <properties>\n      <property name="unknownS" value="${unknownS}"/>\n${properties}    </properties>\n`;
}

function suiteOf(score: Score): Html {
  const cases = casesOf(score);
  const lines = cases.map(
    ({ name, failure }) =>
      html`    <testcase classname="${score.scenario}" name="${name}">${failure !== undefined && html`<failure message="${failure}"/>`}</testcase>\n`,
  );
  return html`  <testsuite name="${score.scenario}" ${counts(cases)}>\n${propertiesOf(score)}${lines}  </testsuite>\n`;
}

/** JUnit XML: a suite for each scenario, with its loops' evidence as properties, and a case for each expectation. */
export function junitOf(scores: readonly Score[]): string {
  const suites = html`<testsuites name="loopkeeper" ${counts(scores.flatMap(casesOf))}>\n${scores.map(suiteOf)}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${suites}\n`;
}
