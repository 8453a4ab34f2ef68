// Made-up satellites, written in each format by code that shares nothing with the readers.
export const FIELDS = {
  OBJECT_NAME: "BOREAL-1 (ASK)",
  OBJECT_ID: "2025-104B",
  EPOCH: "2026-01-02T03:04:05.678976",
  MEAN_MOTION: "1.00273456",
  ECCENTRICITY: ".2684321",
  INCLINATION: "63.4123",
  RA_OF_ASC_NODE: "12.3456",
  ARG_OF_PERICENTER: "269.8765",
  MEAN_ANOMALY: "181.0203",
  EPHEMERIS_TYPE: "0",
  NORAD_CAT_ID: "90001",
  BSTAR: "-.12345E-3",
  MEAN_MOTION_DOT: "-.123E-5",
  MEAN_MOTION_DDOT: ".54321E-6",
};
export type Fields = Record<string, string | undefined>;

export const LINE_1 = "1 90001U 25104B   26002.12784351 -.00000123  54321-6 -12345-3 0  999";
export const LINE_2 = "2 90001  63.4123  12.3456 2684321 269.8765 181.0203  1.00273456  123";

export function summed(line: string): string {
  const sum = [...line].reduce((total, mark) => total + (mark === "-" ? 1 : Number(mark) || 0), 0);
  return `${line}${sum % 10}`;
}

/** The satellite of FIELDS as a 3LE, or as a TLE without a name. `day` is of 2026. */
export function tle(name = FIELDS.OBJECT_NAME, number: string | number = 90001, day = "002"): string {
  const lines = [LINE_1.replace("26002", `26${day}`), LINE_2].map((line) =>
    summed(line.replace("90001", String(number).padStart(5, "0"))),
  );
  return `${[name, ...lines].filter(Boolean).join("\n")}\n`;
}

const pairs = (fields: Fields) => Object.entries(fields).filter(([, value]) => value !== undefined);

export const OMM_WRITERS: Record<string, (...records: Fields[]) => string> = {
  JSON: (...records) => `[\n${records.map((fields) => JSON.stringify(fields)).join(",\n")}\n]\n`,
  CSV: (...records) => {
    const keys = Object.keys(Object.assign({}, ...records));
    return `${[keys, ...records.map((fields) => keys.map((key) => fields[key] ?? ""))].join("\n")}\n`;
  },
  KVN: (...records) =>
    records
      .map(
        (fields) =>
          `CCSDS_OMM_VERS = 3.0\n${pairs(fields)
            .map(([key, value]) => `${key} = ${value}\n`)
            .join("")}`,
      )
      .join(""),
  XML: (...records) => {
    const body = (fields: Fields) =>
      pairs(fields)
        .map(([key, value]) => `<${key}>${value}</${key}>`)
        .join("");
    const messages = records.map(
      (fields) => `<omm version="3.0"><body><segment>${body(fields)}</segment></body></omm>\n`,
    );
    return `<ndm>\n${messages.join("")}</ndm>\n`;
  },
};
