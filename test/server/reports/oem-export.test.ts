import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { fileStemsOf, objectNamesOf } from "../../../server/reports/exports/oem-names.ts";
import { ommText } from "../../../server/reports/exports/omm.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { MILLIMETRE_KM, readFiles, readTexts, stateAt, steps } from "../../support/ephemeris-files.ts";
import { exported, runExport } from "../../support/export-command.ts";
import { elementSet, FALLING } from "../../support/fleets.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";

const undated = (text: string) => text.replace(/CREATION_DATE.*/, "");

describe("an exported OEM", () => {
  it.each([
    ["a span that the step divides", EPOCH_MS, 7_200_000],
    ["a span that ends 9 ms after a step", EPOCH_MS, 3_600_009],
    ["a leap second", Date.UTC(2016, 11, 31, 23), 7_200_000],
  ])("of %s reads back as the orbits that were flown", (_, fromMs, spanMs) => {
    const { stdout, stderr } = runExport(
      "oem",
      "n4",
      "--from",
      isoTime(fromMs),
      "--hours",
      `${spanMs / 3_600_000}`,
    );
    expect(stderr).toMatch(/^Warning: this OEM holds 18 satellites.*--split.*\n$/);
    const { byName, warnings } = readTexts(stdout);
    const { satellites, stateOf } = createConstellation(loadConfig("n4").orbits);
    expect([[...byName.keys()], warnings]).toEqual([satellites, []]);
    const worstKm = (stepMs: number) =>
      Math.max(
        ...steps(fromMs, fromMs + spanMs, stepMs).flatMap((timeMs) =>
          satellites.map((id) =>
            distance(stateAt(byName.get(id), timeMs).positionKm, stateOf(id, timeMs).positionKm),
          ),
        ),
      );
    expect(worstKm(60_000)).toBeLessThan(MILLIMETRE_KM);
    expect(worstKm(7001)).toBeLessThan(4 * MILLIMETRE_KM);
  });
});

describe("export oem --split", () => {
  it("writes what --satellite would, for each satellite, without a word", () => {
    const folder = join(scratchFolder(), "new");
    expect(exported("oem", "n4", "--hours", "1", "--split", "--out", folder)).toBe("");
    expect(readdirSync(folder).sort()).toEqual(
      steps(1, 18, 1)
        .map((number) => `S${number}.oem`)
        .sort(),
    );
    const alone = exported("oem", "n4", "--hours", "1", "--satellite", "S7");
    expect(undated(readFileSync(join(folder, "S7.oem"), "utf8"))).toBe(undated(alone));
  });

  it("gives awkward names files of their own, and none to a satellite that has decayed", () => {
    const ids = ["Ré", "Re", "RE", "../A/B [+]", "COMMENT = 1", "nul", "星一", "星二"];
    const sets = [...ids.map((id) => elementSet(id)), FALLING].map((set, at) => ({
      ...set,
      catalogNumber: at + 1,
    }));
    const elements = scratchFile("fleet.json", ommText(sets));
    const config = scratchFile("fleet.yaml", JSON.stringify({ constellation: { elements } }));
    const folder = scratchFolder();
    const span = ["--from", "2026-01-05", "--hours", "1"];
    expect(runExport("oem", config, ...span, "--split", "--out", folder).status).toBe(0);
    const nameIn = (file: string) => readFiles([join(folder, file)]).satellites[0].name;
    expect(Object.fromEntries(readdirSync(folder).map((file) => [file, nameIn(file)]))).toEqual({
      "Re.oem": "Re",
      "RE-2.oem": "RE",
      "Re-3.oem": "Re-2",
      "A_B.oem": "../A/B [+]",
      "COMMENT_1.oem": "COMMENT = 1",
      "nul_.oem": "nul",
      "satellite.oem": "__",
      "satellite-2.oem": "__-2",
    });
  });

  it("keeps any names apart, and any ASCII id as it is", () => {
    const anyId = fc.string({ unit: fc.constantFrom(..."aA é星./\\-2:"), minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(fc.uniqueArray(anyId), (ids) => {
        const [names, stems] = [objectNamesOf(ids), [...fileStemsOf(ids).values()]];
        expect(new Set(names.values()).size).toBe(ids.length);
        expect(new Set(stems.map((stem) => stem.toLowerCase())).size).toBe(ids.length);
        for (const stem of stems) expect(stem).toMatch(/^[a-z\d][\w.-]*$/i);
        for (const id of ids.filter((id) => /^[!-~]([ -~]*[!-~])?$/.test(id))) expect(names.get(id)).toBe(id);
      }),
    );
  });
});
