import { basename } from "node:path";
import { keyGroups } from "../files/key-file.ts";
import { type StationRecord, type StationTable, tableOfRecords } from "./station-table.ts";

const PREDICT_ANGLE = String.raw`[ \t]*([-+]?\d[\d. ]{0,30})\n`;
/** A name, a latitude, a longitude that counts west, and a height, each on a line. */
const PREDICT_QTH = new RegExp(
  String.raw`^([^\n]{1,80})\n${PREDICT_ANGLE}${PREDICT_ANGLE}[ \t]*(-?[\d.]{1,12} ?[a-z]{0,6})$`,
);

export function isQth(text: string): boolean {
  return /^[ \t]*\[QTH\][ \t]*$/im.test(text) || PREDICT_QTH.test(text.trim());
}

function predictTable([, name = "", lat = "", lon = "", height = ""]: string[], file: string): StationTable {
  const properties = Object.entries({ name, latitude: lat, "longitude (°W)": lon, altitude: height });
  // Nothing in the file says so, and people do write it the other way.
  const warning = `${file}:3: as in PREDICT, a longitude is read as positive to the west. Is that meant?`;
  return tableOfRecords(file, [{ place: `${file}:1`, properties }], [warning]);
}

/** A ground station of Gpredict, which is named after its file, or one of PREDICT. */
export function qthTable(text: string, file: string): StationTable {
  const predict = PREDICT_QTH.exec(text.trim());
  if (predict) return predictTable(predict, file);
  const fileName = ["name", basename(file).replace(/(?<=.)\.\w+(\.gz)?$/i, "")] as const;
  const records = [...keyGroups(text, file)].map(({ line, keys, fault }): StationRecord => {
    const own = [...keys.values()].map(({ key, value }) => [key, value] as const);
    const properties = keys.has("NAME") ? own : [fileName, ...own];
    return { place: `${file}:${fault?.line ?? line}`, properties, fault: fault?.cause };
  });
  return tableOfRecords(file, records, []);
}
