import { XMLParser } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { campaignLines } from "../../../server/reports/debrief/campaign-lines.ts";
import { debriefOf } from "../../../server/reports/debrief/debrief.ts";
import { junitOf } from "../../../server/reports/debrief/junit.ts";
import { scoreLines } from "../../../server/reports/debrief/score-lines.ts";
import { summarise } from "../../../server/runs/rehearsal/campaign.ts";
import { RunStats } from "../../../server/runs/scoring/run-stats.ts";
import { scoreOf } from "../../../server/runs/scoring/score.ts";
import type { NoteBody } from "../../../server/simulation/kernel/event-log.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { scenario } from "../../support/scenarios.ts";

const given = scenario({ duration: "100s", expect: [{ metric: "darkS", loop: "L1", max: 0 }] });
const loaded = { scene: given.scene, constellation: createConstellation(given.scene.orbits) };
const DOUBT = "with the unknown time, it may be anything from 0 to 40";

/** A run whose loops are lit by models, but for what the notes say at their seconds. */
function runWith(...notes: [atS: number, note: NoteBody][]) {
  const stats = new RunStats(loaded, given.startMs, given.endMs);
  const lit = loaded.constellation.loops.map(({ id }): [number, NoteBody] => [
    0,
    { type: "lit", loop: id, transmitters: ["S1"], evidence: "simulated" },
  ]);
  for (const [atS, note] of [...lit, ...notes])
    stats.note({ ...note, seq: 0, timeMs: given.startMs + atS * 1000 });
  return { scenario: given, stats, score: scoreOf(stats, given.endMs, given) };
}

const simulated = runWith();
const lostRadio = runWith(
  [0, { type: "lit", loop: "L1", transmitters: ["S3"], evidence: "measured" }],
  [60, { type: "lit", loop: "L1", transmitters: [], unknown: ["S3"], evidence: "none" }],
  [60, { type: "strays", satellites: [], unknown: ["S3"] }],
);

describe("a run in which a real radio fell silent", () => {
  it("has its unknown time, its doubt and its evidence in the score's lines, however brief", () => {
    expect([...scoreLines(lostRadio.score, true)]).toEqual([
      "FAIL  test (handovers 0 of 0, alarms 0, L1 unknown 40 s, some device unknown 40 s)\n",
      `  MISSED  darkS of L1 at most 0: 0, but ${DOUBT}\n`,
      "  Evidence: L1 none 40 s, measured 60 s; L2, L3, L4 simulated\n",
    ]);
  });

  it("has them in the debrief, whose timeline draws that time as neither dark nor lit", () => {
    const page = debriefOf([lostRadio]);
    const text = page.replace(/(<[^>]+>)+/g, "|");
    expect(text).toContain(`|darkS of L1 at most 0|0|✗ missed|: ${DOUBT}|`);
    expect(text).toContain("|L1|0|0|40|none 40 s, measured 60 s|L2|0|0|0|simulated|");
    const bars = [
      ...page.matchAll(/<title>([^<]*), from \S+:01:00.000Z for 40s<\/title><rect class="(\w+)"/g),
    ];
    expect(bars.map(([, label, look]) => [label, look])).toEqual([
      ["unknown", "unknown"],
      ["S3", "unknown"],
    ]);
  });

  it("has them in JUnit", () => {
    const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" });
    const { properties, testcase } = parser.parse(junitOf([lostRadio.score])).testsuites.testsuite;
    expect(testcase.failure.message).toContain(DOUBT);
    expect(properties.property.slice(0, 3)).toEqual([
      { name: "unknownS", value: "40" },
      { name: "unknownS of L1", value: "40" },
      { name: "evidence of L1", value: "none 40 s, measured 60 s" },
    ]);
  });

  it("is the worst of a campaign that has no other trouble, and is in its means", () => {
    const campaign = summarise(given, 1, [simulated.score, lostRadio.score]);
    expect(campaign.worst).toMatchObject({ run: 2, darkS: 0, unknownS: 40 });
    expect(campaign.loops[0]).toEqual({
      id: "L1",
      darkS: 0,
      unknownS: 20,
      evidenceS: { none: 20, simulated: 50, measured: 30 },
    });
    expect([...campaignLines(campaign)]).toContain("Mean unknown time: L1 20 s, L2 0 s, L3 0 s, L4 0 s\n");
  });
});

it("says that a passed run was only simulated", () => {
  expect([...scoreLines(simulated.score)]).toContain("  Evidence: simulated in every loop\n");
  expect(debriefOf([simulated])).toContain("Evidence: simulated in every loop.");
});
