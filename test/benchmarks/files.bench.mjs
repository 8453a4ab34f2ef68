// How long a config takes to load from a full catalogue, and how long a file over a limit takes to refuse.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { twoline2satrec } from "satellite.js";
import { loadConfig } from "../../dist/server/input/configs/load-config.js";
import { quantile, reportRatio, reportValue } from "./report.mjs";

const COUNT = 30_000;
const folder = mkdtempSync(join(tmpdir(), "loopkeeper-"));
const repeated = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const lines = repeated(COUNT, (at) => [
  `SAT ${at}`,
  `1 ${10_000 + at}U 25104B   26002.12784351 -.00000123  00000-0  12345-3 0  9990`,
  `2 ${10_000 + at}  63.4123  12.3456 2684321 269.8765 181.0203  1.00273456  1230`,
]);
const records = repeated(COUNT, (at) => ({
  ...{
    OBJECT_NAME: `SAT ${at}`,
    OBJECT_ID: "2025-104B",
    NORAD_CAT_ID: 10_000 + at,
    EPOCH: "2026-01-02T03:04:05.678976",
  },
  ...{ MEAN_MOTION: 1.00273456, ECCENTRICITY: 0.2684321, INCLINATION: 63.4123, RA_OF_ASC_NODE: 12.3456 },
  ...{
    ARG_OF_PERICENTER: 269.8765,
    MEAN_ANOMALY: 181.0203,
    BSTAR: 0.00012345,
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  },
  ...{ EPHEMERIS_TYPE: 0, CLASSIFICATION_TYPE: "U", ELEMENT_SET_NO: 999, REV_AT_EPOCH: 123 },
}));
const each = (before, field, after) =>
  records.map((record) => before + Object.entries(record).map(field).join("") + after).join("");
const catalogues = {
  "3LE": () => lines.flat().join("\n"),
  JSON: () => JSON.stringify(records),
  CSV: () => [Object.keys(records[0]), ...records.map(Object.values)].join("\n"),
  KVN: () => each("CCSDS_OMM_VERS = 2.0\n", ([key, value]) => `${key} = ${value}\n`, ""),
  XML: () =>
    `<ndm>${each("<omm><body><segment>", ([key, value]) => `<${key}>${value}</${key}>`, "</segment></body></omm>\n")}</ndm>`,
};

function cpuMs(run) {
  const times = repeated(3, () => {
    const before = process.cpuUsage();
    run();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return quantile(times, 0.5);
}

function loader(config, data = "") {
  writeFileSync(join(folder, "c.yaml"), config);
  writeFileSync(join(folder, "data"), data);
  return () => loadConfig("c.yaml", folder);
}

function refusalMs(load) {
  return cpuMs(() => {
    try {
      load();
    } catch (error) {
      if (/limit|more than/.test(error.message)) return;
      throw error;
    }
    throw new Error("The file was accepted.");
  });
}

try {
  const baseline = cpuMs(() => lines.map(([, first, second]) => twoline2satrec(first, second)));
  for (const [format, write] of Object.entries(catalogues)) {
    const value = cpuMs(
      loader("constellation: { elements: data, select: [SAT 7, 39999], ignoreChecksums: true }", write()),
    );
    reportRatio(`2 of ${COUNT} from ${format}, against satellite.js's twoline2satrec on all`, {
      value,
      baseline,
      unit: "ms",
    });
  }
  const design = "constellation: { n: 2, loopHours: 4 }\nstations:";
  const inYaml = (count) =>
    `${design}\n${repeated(count, (at) => `- { name: s${at}, latDeg: 1, lonDeg: 2 }\n`).join("")}`;
  const inCsv = (count) => `Name,Lat,Lon\n${repeated(count, (at) => `s${at},10,20\n`).join("")}`;
  reportValue("10,000 stations from YAML", { value: cpuMs(loader(inYaml(10_000))), unit: "ms" });
  reportValue("10,000 stations from CSV", {
    value: cpuMs(loader(`${design} data`, inCsv(10_000))),
    unit: "ms",
  });
  reportValue("refusing 90,000 stations in YAML", { value: refusalMs(loader(inYaml(90_000))), unit: "ms" });
  reportValue("refusing 300,000 stations in CSV", {
    value: refusalMs(loader(`${design} data`, inCsv(300_000))),
    unit: "ms",
  });
} finally {
  rmSync(folder, { recursive: true });
}
