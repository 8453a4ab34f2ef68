import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { GSO_RADIUS_KM } from "../../../../../shared/orbit/gso-separation.ts";
import { length, type Vector } from "../../../../../shared/orbit/vector.ts";
import { Pen } from "../../../canvas/pen.ts";
import { useDrawing, usePen } from "../../../canvas/use-pen.ts";
import { placesKeyOf } from "../../../geometry/loop-place.ts";
import type { MapState } from "../../../geometry/map-state.ts";
import { GSO_ARC, loopPathsOf, pointsOf, traceTracks } from "../../../geometry/traces.ts";
import { drawEarth } from "../flat/base-layer.ts";
import { MapProjection } from "../flat/map-projection.ts";
import { GlobeRenderer, type Polyline } from "./globe-renderer.ts";
import { earthAngleRad, orbitRing } from "./orbit-ring.ts";
import { drawOverlay } from "./overlay.ts";

export interface GlobeProps {
  readonly mapState: MapState;
  readonly frame: "fixed" | "inertial";
}

const CAPTIONS = {
  fixed:
    "Earth-fixed view. Near its highest latitude a satellite keeps pace with the Earth, so its path closes into a loop that stands still.",
  inertial: "Inertial view. Each satellite keeps to its own orbit, and the loops go round with the Earth.",
};
const MAX_ORBITS = 60;
const LAND_SIZE = { widthPx: 1024, heightPx: 512, remPx: 24 };
const NO_MARGIN = { left: 0, right: 0, top: 0, bottom: 0 };

function paintLand(): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  // A canvas has the theme's tokens only while it is in the page.
  canvas.className = "globe-land";
  document.body.append(canvas);
  drawEarth(new Pen(canvas, LAND_SIZE), new MapProjection(LAND_SIZE, 0, NO_MARGIN));
  canvas.remove();
  return canvas;
}

function orbitsOf({ run: { constellation }, timeMs }: MapState): Vector[][] {
  return constellation.satellites.slice(0, MAX_ORBITS).flatMap((id) => {
    const state = constellation.stateOf(id, timeMs);
    return state ? [orbitRing(state)] : [];
  });
}

export function Globe({ mapState, frame }: GlobeProps): VNode {
  const { run, timeMs, layers } = mapState;
  const { constellation } = run;
  const picture = useRef<HTMLCanvasElement>(null);
  const [overlay, pen] = usePen();
  const renderer = useRef<GlobeRenderer | undefined>(undefined);
  const moves = useSignal(0);
  const failed = useSignal(false);
  moves.value; // Reading it draws the globe again whenever the user moves the camera.
  const angleRad = frame === "inertial" ? earthAngleRad(timeMs) : 0;
  const paths = useMemo(
    () => ({
      tracks: traceTracks(constellation, timeMs).map(pointsOf),
      loops: loopPathsOf(constellation, timeMs),
    }),
    [run, placesKeyOf(mapState)],
  );
  const lines = useMemo(
    () => ({ angleRad, all: frame === "inertial" ? orbitsOf(mapState) : paths.tracks }),
    [paths, frame],
  );

  useLayoutEffect(() => {
    if (!picture.current || !overlay.current) return undefined;
    const reachKm = paths.tracks
      .flat()
      .reduce((farKm, point) => Math.max(farKm, length(point)), GSO_RADIUS_KM);
    const lonDeg = (constellation.loops[0]?.apexLonDeg ?? 0) + 25;
    try {
      renderer.current = new GlobeRenderer(
        picture.current,
        overlay.current,
        reachKm,
        lonDeg,
        () => moves.value++,
      );
    } catch {
      failed.value = true;
    }
    return () => renderer.current?.dispose();
  }, []);
  const shown = useRef<GlobeProps["frame"]>("fixed");
  useLayoutEffect(() => {
    if (shown.current !== frame)
      renderer.current?.turnCamera((frame === "inertial" ? 1 : -1) * earthAngleRad(timeMs));
    shown.current = frame;
  }, [frame]);
  useLayoutEffect(() => pen && renderer.current?.setAppearance(pen, paintLand()), [pen]);
  useLayoutEffect(() => {
    if (!pen) return;
    const drawn: Polyline[] = lines.all.map((points) => ({ points, colour: pen.cssOf("muted") }));
    if (layers.has("arc")) drawn.push({ points: GSO_ARC, colour: pen.cssOf("arc") });
    renderer.current?.setLines(drawn);
  }, [pen, lines, layers.has("arc")]);
  useDrawing(pen, (pen) => {
    const { current } = renderer;
    current?.render(angleRad, lines.angleRad);
    if (current) drawOverlay(pen, (position) => current.pointOf(position), paths.loops, mapState);
  });

  return (
    <div class="layers globe" role="img" aria-label={`Globe. ${CAPTIONS[frame]}`}>
      <canvas ref={picture} />
      <canvas ref={overlay} />
      <p class="note caption">
        {failed.value
          ? "The browser could not start WebGL."
          : `${CAPTIONS[frame]} Drag to turn, scroll to zoom.`}
      </p>
    </div>
  );
}
