import { geoGraticule, geoOrthographic } from "d3-geo";
import type { DesignAnalysis } from "../../../shared/analysis/analysis.ts";
import { sphericalPolygonOf } from "../../../shared/analysis/area-geojson.ts";
import type { Place } from "../../../shared/analysis/ground.ts";
import type { Survey } from "../../../shared/analysis/survey.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { type Content, html } from "../formats/html.ts";
import { landAt, SvgPen } from "./map.ts";
import { loopLines, namedApexes, stationDots } from "./track-figures.ts";

const SIZE = 300;
const MAX_GLOBES = 30;
/** A symmetric design puts grid lines exactly on the limb, which d3-geo cannot clip. */
const NUDGE_DEG = 0.0731;

/** A globe for each area, since on one map they would cover each other. */
export function gatewayFigure(
  survey: Survey,
  analysis: DesignAnalysis,
  stations: readonly Station[],
): Content {
  const areas = analysis.gatewayAreas ?? [];
  if (areas.length === 0) return null;
  const land = landAt("110m");
  const globes = areas.slice(0, MAX_GLOBES).map((area) => {
    const { bestSite, loops } = area;
    const projection = geoOrthographic()
      .rotate([NUDGE_DEG - bestSite.lonDeg, NUDGE_DEG / 3 - bestSite.latDeg])
      .translate([SIZE / 2, SIZE / 2])
      .scale(SIZE / 2 - 4);
    const pen = new SvgPen(projection, SIZE, SIZE);
    const outwards = (place: Place): { leftFirst: boolean } => ({
      leftFirst: pen.pixelOf(place)[0] < SIZE / 2 - 1,
    });
    const names = new Set(area.stations);
    const inside = stations.filter(({ name }) => names.has(name));
    const lines = survey.loops.filter(({ id }) => loops.includes(id)).flatMap(loopLines);
    const name = loops.join(" and ");
    const layers = [
      pen.shape("sea", { type: "Sphere" }),
      pen.shape("land", land),
      pen.shape("grid", geoGraticule().step([30, 30]).precision(10)()),
      pen.shape("area", sphericalPolygonOf(area)),
      lines.map((line) => pen.shape("loop", line)),
      pen.dot("handover", bestSite, "Best site", 6.5),
      stationDots(pen, inside),
      namedApexes(analysis.loops.filter(({ id }) => loops.includes(id))).map(({ apex, name }) =>
        pen.label(apex, name, { style: "name", gap: 12, ...outwards(apex) }),
      ),
      inside.map((station) => pen.label(station, station.name, outwards(station))),
    ];
    return html`<div><svg role="img" aria-label="The gateway area of ${name}" viewBox="0 0 ${SIZE} ${SIZE}">${layers}</svg>${name}</div>`;
  });
  return html`<figure><div class="globes">${globes}</div>
<figcaption>Each area in green, with its best site in red and the stations that lie in it.
${areas.length > MAX_GLOBES && `These are the first ${MAX_GLOBES} of ${areas.length}.`}</figcaption></figure>`;
}
