import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createContext, runInContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { siteFlag } from "../../../server/cli/flags/common-flags.ts";
import { loadConfig, parseConfig, sceneOf } from "../../../server/input/configs/load-config.ts";
import { presetFiles } from "../../../server/input/configs/presets.ts";
import { parseCatalogue } from "../../../server/input/element-sets/read-elements.ts";
import { kindOf } from "../../../server/input/file-kind.ts";
import { parseDocument } from "../../../server/input/files/document.ts";
import { readText } from "../../../server/input/files/read-text.ts";
import { parseHorizon } from "../../../server/input/horizons/read-horizon.ts";
import { scenarioOf } from "../../../server/input/scenario-files/load-scenario.ts";
import { decodeStationList } from "../../../server/input/station-lists/read-stations.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { elementSetSchema } from "../../../shared/orbit/element-set.ts";
import { horizonSchema } from "../../../shared/orbit/horizon.ts";
import { sceneSchema } from "../../../shared/protocol/scene.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { FIELDS, OMM_WRITERS, tle } from "../../support/orbit-files.ts";
import { scratchFile } from "../../support/scratch.ts";
import { featureCollection, kml, placemark, point } from "../../support/station-files.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
/** Far above any honest read, and far below one that is quadratic in a long run of one mark. */
const HANG_MS = 10_000;
const LONG_RUN = 200_000;
const PRESETS = dirname(presetFiles().get("n4"));

const N4 = loadConfig("n4");

const MARKS = [
  ..."0159 \t\n\"',;:|=#*&<>/\\[]{}().-+eES°é\0\u001b\u2028\ud800",
  ...[
    "1e999",
    "NaN",
    "null",
    "__proto__",
    "constructor",
    "<!--",
    "<![CDATA[",
    "&#0;",
    "<omm>",
    "</omm>",
    "<a>",
    "1 ",
    "- ",
    "\n  ",
  ],
];
const anyEdit = fc.record({
  at: fc.noBias(fc.nat(9999)),
  remove: fc.constantFrom(0, 0, 1, 1, 2, 8, 70, 9999),
  insert: fc.oneof(fc.constant(""), fc.constantFrom(...MARKS), fc.nat(200)),
});

/** An insertion that is a number repeats that many characters. */
function edited(text, edits) {
  return edits.reduce((sofar, { at, remove, insert }) => {
    const from = Math.floor((at / 10_000) * sofar.length);
    const added = typeof insert === "number" ? sofar.slice(from, from + insert) : insert;
    return sofar.slice(0, from) + added + sofar.slice(from + remove);
  }, text);
}

const sandbox = createContext();

/** The vm's timeout is the one that can stop a loop which never yields. */
function survives(read, input) {
  let message = "";
  try {
    sandbox.run = () => read(input);
    runInContext("run()", sandbox, { timeout: HANG_MS });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    message = error.message;
  }
  expect(message.length).toBeLessThan(8000);
}

function elements(text) {
  for (const { elements } of parseCatalogue(text, "f", { ignoreChecksums: true }).entries) {
    if (elements) elementSetSchema.parse(elements);
  }
}

const stations = (text) =>
  sceneSchema.shape.stations.parse(decodeStationList(Buffer.from(text), "f", () => {}, {}).stations);
const horizon = (text) => horizonSchema.parse(parseHorizon(text, "f", () => {}));
const config = (text) => sceneSchema.parse(sceneOf(parseConfig(text, "f"), "f", PRESETS, { warn() {} }));
const preset = (name) => readFileSync(join(PRESETS, name), "utf8");

function scenario(text) {
  const { startMs, endMs, steps } = scenarioOf(parseDocument(text, "f"), "f", () => ({
    scene: N4,
    config: "n4",
  }));
  expect([startMs, endMs, ...steps.map(({ atMs }) => atMs)].every(Number.isFinite)).toBe(true);
}

const READERS = [
  ["3LE", tle() + tle("", "A0001"), elements],
  ...Object.entries(OMM_WRITERS).map(([name, write]) => [`OMM ${name}`, write(FIELDS, FIELDS), elements]),
  [
    "station list",
    `Sites\nName;Lat;N/S;Lon (deg);Alt (ft);Role\nA;51°30'15";N;0,5 W;1.200;gateway\n"B; C";33d52m;S;281,5;12 m;\n`,
    stations,
  ],
  ["list of locators and horizons", "Name,Locator,Horizon\nA,JO65ho,0 5; 90 12.5\nB,FN31,7\n", stations],
  [
    "GeoJSON",
    featureCollection(
      point([10, 60, 150], {
        name: "A",
        horizon: [
          [0, 5],
          [90, 9],
        ],
      }),
    ),
    stations,
  ],
  ["KML", kml(placemark("A", "10,60,150", { role: "gateway" })), stations],
  [".qth file", "[QTH]\nLAT=55.5\nLON=12.5\nALT=5\n", stations],
  ["horizon", "Azimuth (deg),Elevation\n0,5\n90,12.5\n", horizon],
  ["STK mask", "stk.v.11.0\nBEGIN AzElMask\nNumberOfPoints 2\n0 5\n90 12.5\nEND AzElMask\n", horizon],
  ["mail", `Content-Transfer-Encoding: quoted-printable\n\nHello,<br>\n> ${tle()}/EX\n`, elements],
  ["TLE in JSON", JSON.stringify({ member: [{ name: "A", tle: tle("") }, tle().split("\n")] }), elements],
  ["TLE in CSV", `name,tle1,tle2\n${tle().trim().replaceAll("\n", ",")}\n`, elements],
  ["Gpredict file", `[Satellite]\nNAME=A\n${tle("").replace(/^\d/gm, "TLE$&=$&")}`, elements],
  ["design's config", preset("n4.yaml"), config],
  ["fleet's config", preset("tundra.yaml"), config],
  ["scenario", preset("scenarios/failed-satellite.yaml"), scenario],
  ["scenario with rates", preset("scenarios/month-of-faults.yaml"), scenario],
  [
    "moment",
    "1h30m before the 12th handover of L1",
    (at) =>
      scenario(
        JSON.stringify({
          config: "n4",
          duration: "3d",
          timeline: [{ at, fault: "satellite-failed", target: "S1" }],
        }),
      ),
  ],
  ["time", "2026-01-01T23:59:60.5+05:45", (text) => expect(parseTime(text)).not.toBeNaN()],
];

describe.each(READERS)("a damaged %s gives sound data or an InputError", (_, good, read) => {
  const both = (text) => {
    survives((text) => kindOf(text, "f"), text);
    survives(read, text);
  };

  it("after a few edits", () => {
    read(good);
    fc.assert(
      fc.property(fc.array(anyEdit, { minLength: 1, maxLength: 4 }), (edits) => both(edited(good, edits))),
      { numRuns: RUNS },
    );
  });

  it("with a long run of one mark", () => {
    fc.assert(
      fc.property(anyEdit, fc.constantFrom(...MARKS), (edit, mark) =>
        both(edited(good, [{ ...edit, insert: mark.repeat(LONG_RUN / mark.length) }])),
      ),
      { numRuns: RUNS / 20, endOnFailure: true },
    );
  });
});

it("any bytes give text or an InputError", () => {
  const file = scratchFile("f", "");
  const start = fc.constantFrom(
    [],
    [0xff, 0xfe],
    [0xfe, 0xff],
    [...Buffer.from('<?xml version="1.0" encoding="gbk"?>')],
  );
  fc.assert(
    fc.property(
      start,
      fc.uint8Array(),
      fc.constantFrom(undefined, () => "windows-1252"),
      (mark, bytes, legacy) => {
        writeFileSync(file, Buffer.from([...mark, ...bytes]));
        survives(() => expect(readText(file, 1000, legacy)).not.toMatch(/[\0\r]/), undefined);
      },
    ),
    { numRuns: RUNS },
  );
});

it("a damaged SITE gives a place or an InputError", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyEdit, { maxLength: 3 }), async (edits) => {
      const outcome = await siteFlag("--site", edited("-33.87,151.21,40", edits), []).catch((error) => error);
      expect(outcome instanceof InputError || Number.isFinite(outcome.latDeg + outcome.lonDeg)).toBe(true);
    }),
    { numRuns: RUNS },
  );
});
