import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { sceneSchema } from "../../../shared/protocol/scene.ts";
import { scratchFile } from "../../support/scratch.ts";

const DESIGN = "constellation:\n  n: 2\n  loopHours: 4\n";
const OSLO = "  - { name: Oslo, latDeg: 59.9, lonDeg: 10.7 }\n";
const SERVICE = "  - { name: a, from: Oslo, to: Oslo }\n";

const load = (text) => loadConfig(scratchFile("fleet.yaml", text));

describe("loadConfig", () => {
  it("needs only n and loopHours", () => {
    const epochMs = Date.UTC(2026, 0, 1);
    expect(load(DESIGN)).toMatchObject({
      name: "fleet",
      epochMs,
      orbits: { kind: "ideal", epochMs, n: 2, loopHours: 4, trackLongitudesDeg: [0] },
      tickS: 1,
      minElevationDeg: 5,
      handover: { policy: "simultaneous" },
      stations: [],
      services: [],
    });
  });

  it("gives a scene that the protocol carries unchanged", () => {
    const scene = loadConfig("n4");
    expect(sceneSchema.parse(JSON.parse(JSON.stringify(scene)))).toEqual(scene);
  });

  it("takes a list whose items are all commented out as empty", () => {
    expect(load(`${DESIGN}stations:\n#${OSLO}`).stations).toEqual([]);
  });

  it("finds a relative path from the given folder, and a preset before a file of its name", () => {
    const folder = dirname(scratchFile("n6", `${DESIGN}tickS: 7`));
    expect(loadConfig("./n6", folder).tickS).toBe(7);
    expect(loadConfig("n6", folder).orbits.n).toBe(3);
  });

  it("suggests the nearest preset", () => {
    expect(() => loadConfig("n8-two-track")).toThrow(
      'unknown preset "n8-two-track". Did you mean "n8-two-tracks"?',
    );
  });

  it.each([
    ["constellation:\n  n: 2\n  loopHours: 5", "3: loopHours 5 needs 14.4 satellites per track. Use 4.8"],
    ["tickS: 1\nconstellation:\n  n: 2", "2: constellation.loopHours is missing."],
    ["constellation:\n  n: 2.5\n  loopHours: 4", "2: constellation.n must be a whole number, not 2.5."],
    [`${DESIGN}  trackLongitudesDeg: [0, 180]`, "4: the tracks at 0° and 180° form the same loops"],
    [`${DESIGN}  propagator: kepler`, "4: constellation.propagator"],
    [`${DESIGN}  minSeparationKm: -1`, "4: constellation.minSeparationKm must be"],
    [`${DESIGN}epoch: 2026-02-30`, '4: "2026-02-30" is no date in the calendar.'],
    [`${DESIGN}tick: 1`, '4: unknown key "tick". Did you mean "tickS"?'],
    [`${DESIGN}tickS: .nan`, "4: tickS must be a number, not NaN."],
    [
      `${DESIGN}handover:\n  policy: make-before-brake`,
      '5: handover.policy: unknown value "make-before-brake". Did you mean "make-before-break"?',
    ],
    [
      `${DESIGN}stations:\n  - { name: a, lat: 1, lonDeg: 2 }`,
      '5: stations[0]: unknown key "lat". Did you mean "latDeg"?',
    ],
    [
      `${DESIGN}stations:\n  - { name: a, latDeg: 59,9, lonDeg: 2 }`,
      '5: stations[0]: unknown key "9". If it is part of a number, use a decimal point.',
    ],
    [
      `${DESIGN}stations:\n${OSLO}  - name: b\n    lonDeg: 1\n    latDeg: 91`,
      "8: stations[1].latDeg must be at most 90, not 91.",
    ],
    [
      `${DESIGN}stations:\n  - { name: "a\\e[2J", latDeg: 1, lonDeg: 2 }`,
      '5: the name "a\\u001b[2J" holds a control character.',
    ],
    [`${DESIGN}stations:\n${OSLO}${OSLO}`, '6: two stations are named "Oslo".'],
    [`${DESIGN}stations:\n${OSLO}services:\n${SERVICE}${SERVICE}`, '8: two services are named "a".'],
    [
      `${DESIGN}stations:\n${OSLO}services:\n  - name: a\n    from: Oslo\n    to: Olso`,
      '9: unknown station "Olso". Did you mean "Oslo"?',
    ],
  ])("names the line and the cause: %#", (text, message) => {
    expect(() => load(text)).toThrow(`fleet.yaml:${message}`);
  });
});

describe("sceneFrom", () => {
  const constellation = { n: 2, loopHours: 1 };

  it("brings longitudes into (−180°, 180°]", () => {
    const stations = [281.53, -180, 360, 15.39].map((lonDeg) => ({
      name: `at ${lonDeg}`,
      latDeg: 0,
      lonDeg,
    }));
    expect(sceneFrom({ constellation, stations }).stations.map(({ lonDeg }) => lonDeg)).toEqual([
      -78.47, 180, 0, 15.39,
    ]);
  });

  it.each([
    ["make-before-break", "overlapS"],
    ["break-before-make", "guardS"],
  ])("keeps the margin of %s under half of the time in a loop", (policy, key) => {
    const withMargin = (marginS) => sceneFrom({ constellation, handover: { policy, [key]: marginS } });
    expect(withMargin(1795).handover[key]).toBe(1795);
    expect(() => withMargin(1796)).toThrow(`config: ${key} 1796 is not shorter than half`);
  });
});
