import { quoted } from "../../../shared/errors/input-error.ts";
import { childOf, elementsIn, parseXml, type XmlElement } from "../files/xml-tree.ts";
import { pointProperties, type StationRecord, type StationTable, tableOfRecords } from "./station-table.ts";

/** A KML file, or one of those in a KMZ. */
export interface KmlPart {
  readonly text: string;
  /** The name to use in messages. */
  readonly file: string;
  /** Its path within the KMZ. */
  readonly path?: string;
}

const COORDINATE = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function isKml(head: string): boolean {
  return /^\s*</.test(head) && /<(\w{1,40}:)?(kml|Placemark)[\s>]/.test(head);
}

function propertiesOf(placemark: XmlElement): StationRecord["properties"] {
  const own = ["name", "description"]
    .flatMap((tag) => childOf(placemark, tag) ?? [])
    .map(({ tag, text }) => [tag, text.trim()] as const);
  const extended = elementsIn(childOf(placemark, "ExtendedData"), "Data", "SimpleData").map(
    (data) => [data.attributes.name ?? "", (childOf(data, "value") ?? data).text.trim()] as const,
  );
  return [...own, ...extended];
}

function recordOf(placemark: XmlElement, place: string, warnings: string[]): StationRecord | [] {
  const properties = propertiesOf(placemark);
  const label = quoted(childOf(placemark, "name")?.text.trim() ?? "");
  const [point, second] = elementsIn(placemark, "Point");
  const [shape] = elementsIn(placemark, "LineString", "LinearRing", "Polygon", "Track", "Model");
  if (second || (shape && !point)) {
    warnings.push(
      `${place}: ${label} is ${second ? "several points" : `a ${shape?.tag}`} and not one point, so it was skipped.`,
    );
    return [];
  }
  if (!point) return { place, properties };
  const text = childOf(point, "coordinates")?.text.trim() ?? "";
  const parts = text
    .slice(0, 200)
    .split(",")
    .map((part) => part.trim());
  if (parts.length < 2 || parts.length > 3 || !parts.every((part) => COORDINATE.test(part))) {
    const fault = `the coordinates must be longitude,latitude or longitude,latitude,height, not ${quoted(text)}.`;
    return { place, properties: [...pointProperties([]), ...properties], fault };
  }
  const mode = childOf(point, "altitudeMode")?.text.trim() ?? "";
  if (mode.startsWith("relative") && Number(parts[2] ?? 0) !== 0) {
    warnings.push(
      `${place}: the height of ${label} is above the ground, but is read as above the ellipsoid. Make it absolute.`,
    );
  }
  return { place, properties: [...pointProperties(parts.map(Number)), ...properties] };
}

/** The placemarks that are points, in whichever folders they are. */
export function kmlTable(parts: readonly KmlPart[], file: string): StationTable {
  const warnings: string[] = [];
  const paths = new Set(parts.map(({ path }) => path));
  const records = parts.flatMap((part) =>
    elementsIn(parseXml(part.text, part.file), "Placemark", "NetworkLink").flatMap((element) => {
      const place = `${part.file}:${element.line}`;
      if (element.tag === "Placemark") return recordOf(element, place, warnings);
      const target = elementsIn(element, "href")[0]?.text.trim() ?? "";
      if (!paths.has(target))
        warnings.push(
          `${place}: the link to ${quoted(target)} is not followed. Save its places into the file.`,
        );
      return [];
    }),
  );
  return tableOfRecords(file, records, warnings);
}
