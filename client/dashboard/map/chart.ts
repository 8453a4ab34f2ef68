import { positionOf, type Site } from "../../../shared/orbit/earth.ts";
import { worstGsoSeparationDeg } from "../../../shared/orbit/gso-separation.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { type Box, boxAround, type Point } from "../canvas/labels.ts";
import { placePlate } from "../canvas/loop-plate.ts";
import { markBox, placeText, shortened } from "../canvas/names.ts";
import type { Pen } from "../canvas/pen.ts";
import type { Run } from "../feed/feed.ts";
import { traceLoop, traceTracks } from "./geography.ts";
import type { Sheet } from "./sheet.ts";

export interface ChartedLoop {
  readonly id: string;
  readonly outline: Path2D;
  /** A ring round the loop, which alone may be only a few pixels wide. */
  readonly ring: Path2D;
  readonly label: Box | undefined;
}

export interface ChartedStation {
  readonly station: Station;
  readonly point: Point;
  readonly text: string;
  readonly label: Box | undefined;
}

/** What stands still on the map. Its labels are placed once, so that they do not move as satellites pass. */
export interface Chart {
  readonly sheet: Sheet;
  readonly tracks: Path2D;
  /** The parts of the tracks on which the interlock allows no window. */
  readonly nearArc: Path2D;
  readonly loops: readonly ChartedLoop[];
  readonly stations: readonly ChartedStation[];
  readonly taken: readonly Box[];
}

export function layOutChart(pen: Pen, sheet: Sheet, { scene, constellation }: Run, timeMs: number): Chart {
  const { remPx } = pen;
  const shapes = constellation.loops.map(({ id, apexLatDeg, apexLonDeg }) => {
    const trace = traceLoop(constellation, id, timeMs);
    const apex = sheet.pointOf({ latDeg: apexLatDeg, lonDeg: apexLonDeg });
    const points = trace
      .flatMap((place) => (place ? [sheet.pointOf(place)] : []))
      .filter(({ x }) => Math.abs(x - apex.x) < sheet.world.width / 2);
    return { id, trace, box: boxAround(points.length > 0 ? points : [apex], 0.85 * remPx) };
  });
  const sites = scene.stations.map((station) => ({ station, point: sheet.pointOf(station) }));
  const taken = [...shapes.map(({ box }) => box), ...sites.map(({ point }) => markBox(pen, point))];

  const loops = shapes.map(({ id, trace, box }) => {
    const ring = new Path2D();
    ring.roundRect(box.x, box.y, box.width, box.height, Math.min(box.width, box.height) / 2);
    const label = placePlate(pen, id, box, sheet.world, taken);
    return { id, outline: sheet.pathOf([trace]), ring, label };
  });

  const stations = sites.map(({ station, point }) => {
    const text = shortened(station.name);
    const place = (obstacles: Box[]): Box | undefined => placeText(pen, sheet.world, text, point, obstacles);
    // A wide ring may have stations deep within it.
    const label = place(taken) ?? place(taken.slice(shapes.length));
    if (label && !taken.includes(label)) taken.push(label);
    return { station, point, text, label };
  });
  const flights = traceTracks(constellation, timeMs);
  const tracks = sheet.pathOf(flights);
  const isNear = (site: Site): boolean =>
    worstGsoSeparationDeg(positionOf(site)) < scene.safety.minGsoSeparationDeg;
  const nearArc = sheet.pathOf(
    flights.map((flight) => flight.map((site) => (site && isNear(site) ? site : undefined))),
  );
  // A satellite's name may lie in a loop's ring, as the holder's has to.
  return { sheet, tracks, nearArc, loops, stations, taken: taken.slice(shapes.length) };
}
