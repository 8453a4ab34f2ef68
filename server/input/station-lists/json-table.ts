import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { type JsonNode, memberOf, parseJsonValues } from "../files/json-tree.ts";
import type { Cell } from "../files/workbook.ts";
import { pointProperties, type StationRecord, type StationTable, tableOfRecords } from "./station-table.ts";

/** WGS-84, and the frames of Europe, North America and Australia that are within about 2 m of it. */
const GEOGRAPHIC_CRS = /CRS84h?$|EPSG\b.*\b(4326|4979|4258|4937|4269|4283|7844)$/i;
const GEOMETRY = /^((Multi)?(Point|LineString|Polygon)|GeometryCollection)$/;

/** Also below a comment or a Markdown fence, of which the reader then complains. */
export function isGeoJson(head: string): boolean {
  return (
    /^(\s*[[{]|\/[/*]|```)/.test(head) &&
    /"type"\s*:\s*"(Feature(Collection)?|Point)"|"features"\s*:\s*\[/.test(head)
  );
}

/** Whether a text is JSON that gives places, as the SatNOGS Network lists its stations. */
export function isJsonOfPlaces(head: string): boolean {
  return /^\s*(\[\s*)?\{/.test(head) && /"(lat(itude|_?deg)?|(qth_?)?locator)"\s*:/i.test(head);
}

function plainOf({ kind, value, children }: JsonNode): unknown {
  if (kind === "scalar") return value;
  return kind === "list"
    ? children.map(plainOf)
    : Object.fromEntries(children.map((child) => [child.key, plainOf(child)]));
}

function cellOf(node: JsonNode): Cell {
  if (node.kind !== "scalar") return node.children.length === 0 ? "" : JSON.stringify(plainOf(node));
  return typeof node.value === "number" ? node.value : String(node.value ?? "");
}

/** An object inside another gives titles such as `antenna.slewDegS`. */
function propertiesOf(node: JsonNode | undefined, prefix = ""): StationRecord["properties"] {
  return (node?.kind === "object" ? node.children : []).flatMap((child) => {
    const title = `${prefix}${child.key}`.slice(0, 200);
    return child.kind === "object" ? propertiesOf(child, `${title}.`) : [[title, cellOf(child)] as const];
  });
}

const typeOf = (node: JsonNode | undefined): string => String(memberOf(node, "type")?.value ?? "");

/** The coordinates of a geometry that is one point, however it is wrapped. */
function pointOf(geometry: JsonNode): readonly JsonNode[] | undefined {
  const type = typeOf(geometry);
  const parts =
    memberOf(geometry, type === "GeometryCollection" ? "geometries" : "coordinates")?.children ?? [];
  if (type === "Point") return parts;
  const [only] = parts.length === 1 ? parts : [];
  if (type === "MultiPoint") return only?.children;
  return type === "GeometryCollection" && only ? pointOf(only) : undefined;
}

function checkCrs(node: JsonNode, file: string): void {
  const crs = memberOf(node, "crs");
  const { value = "" } = memberOf(memberOf(crs, "properties"), "name") ?? {};
  if (!value || GEOGRAPHIC_CRS.test(String(value).slice(0, 200))) return;
  throw new InputError(
    `${file}:${crs?.line}: the coordinates are in ${quoted(String(value))}. Export the layer again in WGS 84 (EPSG:4326).`,
  );
}

/** The features or the plain records of a value, which may be a list of them or an object around such a list. */
function itemsOf(node: JsonNode, file: string): readonly JsonNode[] {
  checkCrs(node, file);
  if (node.kind === "list")
    return node.children.flatMap((child) => (memberOf(child, "features") ? itemsOf(child, file) : child));
  const list = ["features", "stations", "results", "data", "sites"]
    .map((key) => memberOf(node, key))
    .find((member) => member?.kind === "list");
  return list?.children ?? [node];
}

/** GeoJSON, or a JSON list of objects with a key for each column. */
export function jsonTable(text: string, file: string): StationTable {
  const warnings: string[] = [];
  const items = parseJsonValues(text, file).flatMap((value) => itemsOf(value, file));
  const records = items.flatMap((item, index): StationRecord | [] => {
    const isFeature = typeOf(item) === "Feature" || memberOf(item, "geometry") !== undefined;
    const isBare = GEOMETRY.test(typeOf(item)) && memberOf(item, "coordinates") !== undefined;
    const place = `${file}:${item.line}, ${isFeature || isBare ? "feature" : "record"} ${index + 1}`;
    if (!isFeature && !isBare) return { place, properties: propertiesOf(item) };
    const own = propertiesOf(memberOf(item, "properties"));
    const id = memberOf(item, "id");
    const properties =
      id && !own.some(([title]) => /^id$/i.test(title)) ? [...own, ["id", cellOf(id)] as const] : own;
    const geometry = isBare ? item : memberOf(item, "geometry");
    if (geometry?.kind !== "object") return { place, properties };
    const point = pointOf(geometry);
    if (point) return { place, properties: [...pointProperties(point.map(cellOf)), ...properties] };
    warnings.push(`${place}: this is a ${quoted(typeOf(geometry))} and not one point, so it was skipped.`);
    return [];
  });
  return tableOfRecords(file, records, warnings);
}
