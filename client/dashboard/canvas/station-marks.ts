import type { Board } from "../../../shared/protocol/board.ts";
import { barredBy } from "../../../shared/protocol/rules.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { Point } from "./labels.ts";
import type { Pen } from "./pen.ts";
import { drawMarks } from "./symbols.ts";

const MARKS = ["terminal", "gateway", "out"] as const;

/** The stations that are taken out, muted or tripped, report a fault, or are not heard from. */
export function stationsOut({ rules, adapters }: Board): Set<string> {
  const failed = adapters.filter(
    ({ kind, connected, fault }) => kind === "earth-station" && (!connected || fault !== null),
  );
  return new Set([...barredBy(rules), ...failed.map(({ id }) => id)]);
}

/** A station that is out is crossed instead of marked, so that it cannot be taken for one that works. */
export function drawStationMarks(
  pen: Pen,
  stations: readonly { station: Station; point: Point | undefined }[],
  board: Board,
  size?: number,
): void {
  const out = stationsOut(board);
  for (const mark of MARKS) {
    const points = stations.flatMap(({ station: { name, role }, point }) =>
      point && (out.has(name) ? "out" : role) === mark ? point : [],
    );
    drawMarks(pen, mark, points, size);
  }
}
