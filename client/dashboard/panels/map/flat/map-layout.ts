import { positionOf, type Site } from "../../../../../shared/orbit/earth.ts";
import { worstGsoSeparationDeg } from "../../../../../shared/orbit/gso-separation.ts";
import type { Station } from "../../../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../../../shared/protocol/targets.ts";
import { type Box, boxAround, type Point } from "../../../canvas/labels.ts";
import { placeLoopLabel } from "../../../canvas/loop-label.ts";
import { markBox, placeName, shortened } from "../../../canvas/names.ts";
import type { Pen } from "../../../canvas/pen.ts";
import { shownPlace } from "../../../geometry/loop-place.ts";
import { centreLongitudeDeg, traceLoop, traceTracks } from "../../../geometry/traces.ts";
import { MapProjection } from "./map-projection.ts";

export interface PlacedLoop {
  readonly id: string;
  readonly outline: Path2D;
  /** A ring round the loop, which alone may be only a few pixels wide. */
  readonly ring: Path2D;
  readonly label: Box | undefined;
}

export interface PlacedStation {
  readonly station: Station;
  readonly point: Point;
  readonly text: string;
  readonly label: Box | undefined;
}

/** What stands still on the map. Its labels are placed once, so that they do not move as satellites pass. */
export interface MapLayout {
  readonly projection: MapProjection;
  readonly tracks: Path2D;
  /** The parts of the tracks on which the interlock allows no window. */
  readonly nearArc: Path2D;
  readonly loops: readonly PlacedLoop[];
  readonly stations: readonly PlacedStation[];
  readonly taken: readonly Box[];
}

export function layOutMap(pen: Pen, { scene, constellation }: LoadedScene, timeMs: number): MapLayout {
  const projection = new MapProjection(pen.size, centreLongitudeDeg(constellation.loops));
  const shapes = constellation.loops.map(({ id, apexLatDeg, apexLonDeg }) => {
    const trace = traceLoop(constellation, id, timeMs);
    const apex = projection.pointOf(
      shownPlace(constellation, id, timeMs) ?? { latDeg: apexLatDeg, lonDeg: apexLonDeg },
    );
    const points = trace
      .flatMap((place) => (place ? [projection.pointOf(place)] : []))
      .filter(({ x }) => Math.abs(x - apex.x) < projection.world.width / 2);
    return { id, trace, box: boxAround(points.length > 0 ? points : [apex], 0.85 * pen.remPx) };
  });
  const sites = scene.stations.map((station) => ({ station, point: projection.pointOf(station) }));
  const taken = [...shapes.map(({ box }) => box), ...sites.map(({ point }) => markBox(pen, point))];

  const space = { pen, bounds: projection.world, taken };
  const loops = shapes.map(({ id, trace, box }) => {
    const ring = new Path2D();
    ring.roundRect(box.x, box.y, box.width, box.height, Math.min(box.width, box.height) / 2);
    const label = placeLoopLabel(space, id, box);
    return { id, outline: projection.pathOf([trace]), ring, label };
  });

  const stations = sites.map(({ station, point }) => {
    const text = shortened(station.name);
    const place = (obstacles: Box[]): Box | undefined =>
      placeName({ ...space, taken: obstacles }, text, point);
    // A station deep inside a wide ring has no room outside it, so its name may then lie on the ring.
    const label = place(taken) ?? place(taken.slice(shapes.length));
    if (label && !taken.includes(label)) taken.push(label);
    return { station, point, text, label };
  });
  const paths = traceTracks(constellation, timeMs);
  const tracks = projection.pathOf(paths);
  const isNear = (site: Site): boolean =>
    worstGsoSeparationDeg(positionOf(site)) < scene.safety.minGsoSeparationDeg;
  const nearArc = projection.pathOf(
    paths.map((path) => path.map((site) => (site && isNear(site) ? site : undefined))),
  );
  // A satellite's name may lie in a loop's ring, since the holder is always inside it.
  return { projection, tracks, nearArc, loops, stations, taken: taken.slice(shapes.length) };
}
