import { readFileSync } from "node:fs";
import fc from "fast-check";
import { twoline2satrec } from "satellite.js";
import { describe, expect, it } from "vitest";
import { ommText } from "../../../server/reports/exports/omm.ts";
import { tleText } from "../../../server/reports/exports/tle.ts";
import { readElements } from "../../support/element-files.ts";
import { anySatellites, elementSet } from "../../support/fleets.ts";
import { needShared } from "../../support/needs.ts";
import { scratchFile } from "../../support/scratch.ts";

const folder = needShared("public");
const numbered = (changes) => elementSet("SAT", { catalogNumber: 1, ...changes });
const readBack = (text) => readElements(scratchFile("fleet", text));

describe.skipIf(!folder)("a real element set", () => {
  it("becomes the TLE that its catalogue gives, apart from the count of orbits", () => {
    const file = `${folder}/omm/spacetrack-nusat8.json`;
    const [{ TLE_LINE1, TLE_LINE2 }] = JSON.parse(readFileSync(file, "utf8"));
    const [name, first, second] = tleText(readElements(file)).split("\n");
    expect([name, first, second.slice(0, 63)]).toEqual([
      "NUSAT-8 (MARIE)",
      TLE_LINE1,
      TLE_LINE2.slice(0, 63),
    ]);
  });

  it.each(["loops/loops-2026-06.3le", "loops/molniya-2011.3le", "tle/bom-spacepad-alpha5.tle"])(
    "of %s survives a TLE",
    (file) => {
      const sets = readElements(`${folder}/${file}`);
      expect(readBack(tleText(sets))).toEqual(sets);
    },
  );
});

describe("an exported element set", () => {
  it.each([
    [5, "00005"],
    [99_999, "99999"],
    [100_000, "A0000"],
    [180_001, "J0001"],
    [339_999, "Z9999"],
  ])("has the number %s as %s in a TLE", (catalogNumber, text) => {
    const [, first, second] = tleText([numbered({ catalogNumber })]).split("\n");
    expect([first.slice(2, 7), second.slice(2, 7)]).toEqual([text, text]);
  });

  it.each([
    [{ catalogNumber: 340_000 }, "catalogue number 340000 is above 339999"],
    [{ catalogNumber: 799_500_001 }, "catalogue number 799500001 is above 339999"],
    [{ epochMs: Date.UTC(2057, 0, 1) }, "epoch is in 2057"],
    [{ meanMotionDot: 1.5 }, "1.5 is too large"],
  ])("with %o is refused as a TLE, and kept as an OMM", (changes, cause) => {
    const set = numbered(changes);
    expect(() => tleText([set])).toThrow(
      new RegExp(`^"SAT" does not fit in a TLE: .*${cause}.* Use export omm`),
    );
    expect(readBack(ommText([set]))).toMatchObject([set]);
  });

  it("carries its rounding into the next year, turn and power of ten", () => {
    const set = numbered({
      epochMs: Date.UTC(2027, 0, 1) - 0.1,
      raanDeg: 359.99999,
      meanAnomalyDeg: -10,
      bstar: -9.99999e-5,
    });
    expect(readBack(tleText([set]))).toMatchObject([
      { epochMs: Date.UTC(2027, 0, 1), raanDeg: 0, meanAnomalyDeg: 350, bstar: -1e-4 },
    ]);
  });

  it.each(["# 1", "0 G", "1 25544", "Ørsted", "Here are the elements:", '=A1,"x"'])(
    "keeps the name %s",
    (id) => {
      for (const write of [tleText, ommText])
        expect(readBack(write([numbered({ id })]))).toMatchObject([{ id }]);
    },
  );

  it("keeps the microseconds of its epoch in an OMM", () => {
    const [{ EPOCH }] = JSON.parse(ommText([numbered({ epochMs: Date.UTC(2026, 0, 1) + 406.624 })]));
    expect(EPOCH).toBe("2026-01-01T00:00:00.406624");
  });

  it("fills its columns so that satellite.js reads any drag term", () => {
    fc.assert(
      fc.property(anySatellites, fc.double({ min: -50, max: 50, noNaN: true }), ([set], bstar) => {
        const [, first, second] = tleText([{ ...set, bstar, catalogNumber: 7 }]).split("\n");
        const record = twoline2satrec(first, second);
        expect([first.length, second.length, record.ecco]).toEqual([69, 69, set.eccentricity]);
        expect(Math.abs(record.bstar - bstar)).toBeLessThanOrEqual(Math.abs(bstar) * 5e-5 + 1e-14);
      }),
    );
  });
});
