import { InputError } from "../../../shared/errors/input-error.ts";
import type { Cursor } from "./cursor.ts";
import { checkOemVersion, checkUnit, OemSegment, STATE_UNITS } from "./oem-segment.ts";
import type { TableSink } from "./table.ts";
import { attributeOf, walkXml, type XmlElement } from "./walk-xml.ts";

const STATE_NAMES = [...STATE_UNITS.keys()].slice(0, 6);

const isInOem = ({ parent }: XmlElement): boolean =>
  parent !== undefined && (parent.name === "oem" || isInOem(parent));

/** A bare `<oem>`, or any number in an `<ndm>`, whose other messages are passed over. */
export function readOemXml(text: string, sink: TableSink, cursor: Cursor): void {
  let segment: OemSegment | undefined;
  const state = new Map<string, string>();

  function addRow(to: OemSegment, line: number): void {
    cursor.line = line;
    const absent = ["EPOCH", ...STATE_NAMES].find((name) => !state.get(name));
    if (absent) throw new InputError(`this <stateVector> has no ${absent}. Add it.`);
    const values = STATE_NAMES.map((name) => state.get(name));
    to.addRow(state.get("EPOCH") ?? "", values, line);
    state.clear();
  }

  function setValue(element: XmlElement, value: string): void {
    const name = element.name.toUpperCase();
    const unit = attributeOf(element, "units");
    if (unit !== undefined && STATE_UNITS.has(name)) checkUnit(name, unit);
    if (state.has(name)) throw new InputError(`this <stateVector> has ${name} twice. Remove one.`);
    state.set(name, value);
  }

  walkXml(text, cursor, {
    open(element) {
      if (element.name === "oem") checkOemVersion(attributeOf(element, "version") ?? "1.0");
      if (element.name !== "segment" || !isInOem(element)) return;
      if (segment) throw new InputError("this <segment> lies within another. Close that one first.");
      segment = new OemSegment(sink, element.line);
    },
    close(element, value) {
      const { name, parent, line } = element;
      if (!segment || name === "COMMENT") return;
      if (parent?.name === "stateVector") setValue(element, value);
      else if (parent?.name === "metadata") segment.set(name, value.normalize(), line);
      else if (name === "stateVector") addRow(segment, line);
      else if (name === "segment") {
        segment.end();
        segment = undefined;
      }
    },
  });
}
