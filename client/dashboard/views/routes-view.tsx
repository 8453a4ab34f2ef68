import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Place } from "../../../shared/analysis/ground.ts";
import type { Site } from "../../../shared/orbit/earth.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { PanelProps } from "../controls/panel.tsx";
import { MapPanel } from "../panels/map/map-panel.tsx";
import { endOf } from "../panels/route-finder/ends.ts";
import { RoutePanel } from "../panels/route-finder/route-panel.tsx";
import { ServicesPanel } from "../panels/services/services-panel.tsx";
import { select, selected, selectedOf } from "../state/selection.ts";
import { useAnswer } from "../state/use-answer.ts";

/** Delay changes as the satellites move, which no event tells. */
const REFRESH_MS = 2000;

export function RoutesView(props: PanelProps): VNode {
  const { store, run } = props;
  const [from, to] = [endOf(run.scene, selected("from")), endOf(run.scene, selected("to"))];
  const mode = selectedOf("mode", ["any", "gateway", "inter-loop"]);
  const named = (site: Station | Site): string | Site => ("name" in site ? site.name : site);
  const body = from && to && { from: named(from), to: named(to) };
  const paused = useComputed(() => store.clock.value.paused).value;
  const latest = useAnswer(store, "routes", body, {
    version: store.board.value,
    everyMs: paused ? undefined : REFRESH_MS,
  });
  const current = JSON.stringify(latest.body ?? body) === JSON.stringify(body);
  const answer = current ? latest : {};
  // A service keeps a route that works, which need not be the best one now. The map then shows that one alone.
  const shown = selected("service") === undefined ? mode : undefined;
  const route = shown && answer.result?.[shown];

  function pick(place: Place | string): void {
    const text = typeof place === "string" ? place : `${place.latDeg.toFixed(1)},${place.lonDeg.toFixed(1)}`;
    select({ service: undefined, ...(from && !to ? { to: text } : { from: text, to: undefined }) });
  }

  return (
    <>
      <MapPanel
        {...props}
        picked={{ sites: { from, to }, route: route && "loops" in route ? route : undefined }}
        onPick={pick}
      />
      <RoutePanel
        board={store.board.value}
        stations={run.scene.stations}
        sites={{ from, to }}
        answer={answer}
        chosen={shown}
      />
      <ServicesPanel {...props} />
    </>
  );
}
