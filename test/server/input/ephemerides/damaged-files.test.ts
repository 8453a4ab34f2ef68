import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { refusalOf } from "../../../../shared/errors/input-error.ts";
import { stateInSegment, tableSegmentSchema } from "../../../../shared/orbit/table-segment.ts";
import {
  EOP_WRITERS,
  type EopDay,
  mjdOf,
  oemKvn,
  oemXml,
  readFiles,
  readTexts,
  rowsAt,
  START_MS,
  sp3,
  steps,
} from "../../../support/ephemeris-files.ts";
import { scratchFile } from "../../../support/scratch.ts";

const PARTS = [
  { REF_FRAME: "GCRF", INTERPOLATION: "HERMITE", INTERPOLATION_DEGREE: 5, rows: rowsAt(steps(0, 300, 60)) },
  { TIME_SYSTEM: "TAI", rows: rowsAt(steps(240, 600, 60)) },
];
const DAYS = [-1, 0, 1].map((day): EopDay => [mjdOf(START_MS) + day, 0.1, 0.3, -0.2]);
const EPHEMERIDES = {
  KVN: oemKvn(...PARTS),
  XML: oemXml(...PARTS),
  SP3: sp3({ seconds: steps(0, 1500, 300), satellites: ["G01", "J02"], velocities: true }),
};
const SCRAPS = [
  "",
  " ",
  "\n",
  "0",
  "9",
  "-",
  ".",
  "e99",
  "=",
  "<",
  ">",
  "&#0;",
  "[",
  '"',
  ";",
  "M",
  "*",
  "EOF",
  "constructor",
];

const anyDamage = fc.array(
  fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 1, 8, 70), fc.oneof(fc.constantFrom(...SCRAPS), fc.nat())),
  { minLength: 1, maxLength: 3 },
);

/** Each damage replaces some characters by a scrap, or by a line from elsewhere in the text. */
function damaged(text: string, damages: [number, number, string | number][]): string {
  const lines = text.split(/^/m);
  return damages.reduce((so, [at, length, scrap]) => {
    const added = typeof scrap === "string" ? scrap : lines[scrap % lines.length];
    return so.slice(0, at % text.length) + added + so.slice((at % text.length) + length);
  }, text);
}

function expectSoundOrRefused(read: () => ReturnType<typeof readFiles>) {
  let byName: ReturnType<typeof readFiles>["byName"];
  try {
    ({ byName } = read());
  } catch (error) {
    expect(refusalOf(error)).toMatch(/^\S+\.txt(:\d+)?: \P{Cc}{10,500}$/u);
    return;
  }
  for (const segments of byName.values()) {
    for (const [at, segment] of segments.entries()) {
      const { startMs, stopMs, timesMs } = tableSegmentSchema.parse(segment);
      expect(startMs).toBeGreaterThanOrEqual(Math.max(timesMs[0], segments[at - 1]?.stopMs ?? -Infinity));
      expect(stopMs).toBeLessThanOrEqual(timesMs.at(-1) + 1);
      const { positionKm, velocityKmS } = stateInSegment(segment, (startMs + stopMs) / 2);
      expect([...Object.values(positionKm), ...Object.values(velocityKmS)].every(Number.isFinite)).toBe(true);
    }
  }
}

it.each(Object.entries(EPHEMERIDES))(
  "a damaged %s file gives sound segments, or a refusal with its place",
  (_, text) => {
    const file = scratchFile("damaged.txt", "");
    fc.assert(
      fc.property(anyDamage, (damages) => {
        writeFileSync(file, damaged(text, damages));
        expectSoundOrRefused(() => readFiles([file]));
      }),
      { numRuns: 400 },
    );
  },
);

it.each(Object.entries(EOP_WRITERS))("so does a damaged Earth-orientation file as %s", (_, write) => {
  const [ephemeris, file] = [scratchFile("good.txt", EPHEMERIDES.KVN), scratchFile("damaged.txt", "")];
  fc.assert(
    fc.property(anyDamage, (damages) => {
      writeFileSync(file, damaged(write(DAYS), damages));
      expectSoundOrRefused(() => readFiles([ephemeris], file));
    }),
  );
});

// Work that grew with the square of such a run would outlast the test's time limit.
it.each([" ", "1", "<", "<!--", "&", "\n", "[", "<a "])(
  "a run of 400,000 times %j hangs no reader",
  (mark) => {
    const withRun = (text: string, share: number) => {
      const at = Math.round(text.length * share);
      return text.slice(0, at) + mark.repeat(400_000) + text.slice(at);
    };
    for (const share of [0, 0.7]) {
      for (const text of Object.values(EPHEMERIDES))
        expectSoundOrRefused(() => readTexts(withRun(text, share)));
      for (const format of ["finals2000A", "C04 series 20", "IERS CSV"]) {
        expectSoundOrRefused(() => readTexts(EPHEMERIDES.KVN, withRun(EOP_WRITERS[format](DAYS), share)));
      }
    }
  },
);
