import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { ommText } from "../../../server/reports/exports/omm.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { HOUR_MS } from "../../../shared/time/units.ts";
import n4 from "../../reference/n4.json";
import { EPOCH_MS } from "../../support/designs.ts";
import { readElements } from "../../support/element-files.ts";
import { exported, oemSegments, runExport } from "../../support/export-command.ts";
import { elementSet, FALLING, fleetOf } from "../../support/fleets.ts";
import { scratchFile } from "../../support/scratch.ts";
import { LOOPKEEPER } from "../../support/serve.ts";

function fleetConfig(...sets) {
  const elements = scratchFile(
    "fleet.json",
    ommText(sets.map((set, at) => ({ ...set, catalogNumber: at + 1 }))),
  );
  return scratchFile("fleet.yaml", JSON.stringify({ constellation: { elements } }));
}

describe("export tle and omm", () => {
  it.each(["tle", "omm"])(
    "%s gives the very orbits that n4-flight flies, each with its own number",
    (format) => {
      const sets = readElements(scratchFile("fleet", exported(format, "n4-flight")));
      expect(sets).toMatchObject(loadConfig("n4-flight").orbits.satellites);
      expect(new Set(sets.map(({ catalogNumber }) => catalogNumber)).size).toBe(18);
    },
  );

  it("warns truly of how far SGP4 will fly from an ideal design, at any start", () => {
    const { status, stdout, stderr } = runExport("tle", "n4", "--from", "2031-05-05T05:05", "--hours", "48");
    const warnedKm = Number(/^Warning: .* up to (\d+) km/.exec(stderr)[1]);
    const flown = createConstellation(fleetOf(readElements(scratchFile("n4.tle", stdout))));
    const ideal = createConstellation(loadConfig("n4").orbits);
    const apartKm = Array.from(
      { length: 97 },
      (_, half) => Date.UTC(2031, 4, 5, 5, 5) + (half * HOUR_MS) / 2,
    ).flatMap((atMs) =>
      ideal.satellites.map((id) =>
        distance(ideal.stateOf(id, atMs).positionKm, flown.stateOf(id, atMs).positionKm),
      ),
    );
    expect(status).toBe(0);
    expect(warnedKm / Math.max(...apartKm)).toBeCloseTo(1, 1);
    expect(warnedKm).toBeLessThan(400);
  });
});

describe("export oem", () => {
  it("includes both ends of a span that the step does not divide", () => {
    const text = exported("oem", "n4", "--satellite", "S1", "--hours", "0.025");
    expect(text).toMatch(/^CCSDS_OEM_VERS = 2.0\nCREATION_DATE = \d{4}-.*\nORIGINATOR = /);
    const times = ["00:00", "01:00", "01:30"].map((time) => `2026-01-01T00:${time}.000`);
    expect(oemSegments(text)).toMatchObject([
      {
        OBJECT_NAME: "S1",
        REF_FRAME: "EME2000",
        START_TIME: times[0],
        STOP_TIME: times[2],
        INTERPOLATION_DEGREE: "2",
        times,
      },
    ]);
  });

  it("ends a satellite's segment where it decays, and says so", () => {
    const { stdout, stderr } = runExport(
      "oem",
      fleetConfig(FALLING, elementSet("Ré")),
      "--hours",
      "48",
      "--step",
      "600",
    );
    const [falling, whole] = oemSegments(stdout).filter((_, at, all) => at === 0 || at === all.length - 1);
    expect(stderr).toMatch(
      /^Warning: "FALLING" is left out .* it has decayed\.\nWarning: this OEM holds 2 satellites.*\n$/,
    );
    expect(falling.STOP_TIME).toBe(falling.times.at(-1));
    expect(falling.STOP_TIME < "2026-01-02T06").toBe(true);
    expect(whole).toMatchObject({ OBJECT_NAME: "Re", STOP_TIME: "2026-01-03T00:00:00.000" });
    expect(stdout).not.toContain("NaN");
  });
});

describe("export czml", () => {
  it("has Earth-fixed positions in metres, and transmitters on for their windows and off for the rest", () => {
    const config = {
      constellation: { n: 2, loopHours: 4 },
      handover: { policy: "break-before-make", guardS: 10 },
    };
    const packets = JSON.parse(
      exported("czml", scratchFile("a.json", JSON.stringify(config)), "--hours", "12"),
    );
    const fleet = createConstellation(loadConfig("n4").orbits);
    expect(packets.map(({ id }) => id)).toEqual(["document", ...fleet.satellites]);
    const [, { satellite, entryMs, exitMs }] = fleet.passesOf("L1", EPOCH_MS, EPOCH_MS + 12 * HOUR_MS);
    const { position, properties } = packets.find(({ id }) => id === satellite);
    const spells = properties.transmitting.map(({ interval, boolean }) => [
      ...interval.split("/").map(Date.parse),
      boolean,
    ]);
    expect(spells).toEqual([
      [EPOCH_MS, entryMs + 5000, false],
      [entryMs + 5000, exitMs - 5000, true],
      [exitMs - 5000, EPOCH_MS + 12 * HOUR_MS, false],
    ]);
    const [seconds, x, y, z] = position.cartesian.slice(-4).map((value, at) => (at ? value / 1000 : value));
    expect([seconds, position.referenceFrame]).toEqual([12 * 3600, "FIXED"]);
    expect(distance({ x, y, z }, fleet.stateOf(satellite, EPOCH_MS + 12 * HOUR_MS).positionKm)).toBeLessThan(
      0.001,
    );
  });

  it("keeps a transmitter off in a window that the interlock would refuse", () => {
    const config = { constellation: { n: 2, loopHours: 4 }, safety: { minGsoSeparationDeg: 60 } };
    const text = exported("czml", scratchFile("a.json", JSON.stringify(config)), "--step", "3600");
    expect(new Set(text.match(/"boolean":\w+/g))).toEqual(new Set(['"boolean":false']));
  });

  it("stays a valid document with a satellite that decays and one named as the document is", () => {
    const packets = JSON.parse(
      runExport("czml", fleetConfig(FALLING, elementSet("document")), "--hours", "48").stdout,
    );
    expect(packets.map(({ id }) => id)).toEqual(["document", "FALLING", "satellite/document"]);
    expect(`${packets[1].availability}`).toMatch(/\/2026-01-02T0[^/]*$/);
  });
});

describe("the CSV exports", () => {
  it("list the reference's handovers", () => {
    const rows = parse(exported("schedule", "n4", "--loop", "L1"), { columns: true });
    const wanted = n4.handovers.filter(({ loop, time }) => loop === "L1" && time < "2026-01-02");
    expect(rows.map(({ outgoing, incoming }) => ({ outgoing, incoming }))).toEqual(
      wanted.map(({ outgoing, incoming }) => ({ outgoing, incoming })),
    );
  });

  it("keep a name as text, leave a gap empty, and lower the frequency of a satellite that recedes", () => {
    const text = exported(
      "pointing",
      fleetConfig(elementSet("=1+1")),
      "--site",
      "50,-100",
      "--step",
      "21600",
    );
    const [gap, rising] = parse(text, { columns: true, cast: true });
    expect(gap).toMatchObject({ satellite: "", usable: "false", azimuthDeg: "" });
    expect(rising.satellite).toBe("'=1+1");
    expect(rising.downlinkDopplerHz).toBeCloseTo((-11_950e6 * rising.rangeRateKmS) / 299_792.458, 0);
  });
});

describe("export", () => {
  it.each([
    ["kml n4", /Allowed choices are oem, omm, tle, czml, schedule, pointing/],
    ["pointing n4", /needs --site/],
    ["oem n4 --site London", /--site has no meaning for export oem/],
    ["oem n4 --split", /^--split .* needs --out FOLDER/],
    ["tle n4 --split --out x", /--split has no meaning for export tle/],
    ["oem n4 --satellite S19", /^--satellite: .*S19/],
    ["oem n4 --hours 9000 --step 0.1", /the limit is 100000000/],
    ["czml n4 --hours 900000 --step 86400", /the limit for CZML is 250000/],
    ["tle n4-flight --out .", /^--out: cannot write \.: it is a folder/],
  ])("exits 2 with a cause and no output on: %s", (line, cause) => {
    expect(runExport(...line.split(" "))).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(cause),
    });
  });

  it("replaces a file only with a whole new one", async () => {
    const file = scratchFile("out", "old");
    const files = () => readdirSync(dirname(file));
    expect(runExport("oem", "n4", "--hours", "9000", "--step", "0.1", "--out", file).status).toBe(2);
    const child = spawn(process.execPath, [
      ...LOOPKEEPER,
      "export",
      "oem",
      "n4",
      "--hours",
      "9000",
      "--out",
      file,
    ]);
    onTestFinished(() => void child.kill("SIGKILL"));
    await expect.poll(files, { timeout: 20_000 }).toHaveLength(2);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect([files(), readFileSync(file, "utf8")]).toEqual([["out"], "old"]);
    expect(exported("tle", "n4-flight", "--out", file)).toBe("");
    expect(readFileSync(file, "utf8")).toBe(exported("tle", "n4-flight"));
  });
});
