import "./routes.css";
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Site } from "../../../shared/orbit/earth.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { RouteMode, Station } from "../../../shared/protocol/scene.ts";
import { oneOf } from "../address/address.ts";
import { select, selected } from "../address/selection.ts";
import type { Desk } from "../feed/desk.ts";
import { useAnswer } from "../feed/use-answer.ts";
import { Panel } from "../layout/panel.tsx";
import type { Place } from "../map/geography.ts";
import { MapPanel } from "../map/map-panel.tsx";
import { ServicesPanel } from "../services/services-panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { describeRoute } from "../wording/describe-route.ts";
import { counted, placeText } from "../wording/quantities.ts";
import { endOf } from "./ends.ts";

const MODES: Record<RouteMode, string> = {
  any: "Best of any kind",
  gateway: "Through gateways",
  "inter-loop": "Over inter-loop links",
};
/** Delay changes as the satellites move, which no event tells. */
const REFRESH_MS = 2000;

function EndField({
  end,
  site,
  stations,
}: {
  end: "from" | "to";
  site?: Station | Site;
  stations: readonly Station[];
}): VNode {
  return (
    <label class="field">
      {end === "from" ? "From" : "To"}
      <select
        name={end}
        value={site ? selected(end) : ""}
        onChange={({ currentTarget }) =>
          select({ [end]: currentTarget.value || undefined, service: undefined })
        }
      >
        <option value="">Choose…</option>
        {site && !("name" in site) && <option value={selected(end)}>{placeText(site)}</option>}
        {stations.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

function Modes({ routes, chosen }: { routes: Results["routes"]; chosen?: RouteMode }): VNode {
  return (
    <div class="modes">
      {(Object.keys(MODES) as RouteMode[]).map((mode) => {
        const route = routes[mode];
        return (
          <button
            key={mode}
            type="button"
            aria-pressed={mode === chosen}
            onClick={() => select({ mode, service: undefined })}
          >
            <strong>{MODES[mode]}</strong>
            {"unreachable" in route ? (
              <StatusText tone="caution" text={`No route: ${route.unreachable}`} />
            ) : (
              <>
                <span class="delay">{route.delayMs.toFixed(1)} ms</span>
                <span>{describeRoute(route)}</span>
                <span class="muted">
                  {counted(route.spaceHops, "space hop")}, {counted(route.interLoopLinks, "inter-loop link")}
                </span>
              </>
            )}
          </button>
        );
      })}
    </div>
  );
}

export function RoutesView(desk: Desk): VNode {
  const { feed, run } = desk;
  const [from, to] = [endOf(run.scene, selected("from")), endOf(run.scene, selected("to"))];
  const mode = oneOf(selected("mode"), ["any", "gateway", "inter-loop"]);
  const named = (site: Station | Site): string | Site => ("name" in site ? site.name : site);
  const body = from && to && { from: named(from), to: named(to) };
  const paused = useComputed(() => feed.clock.value.paused).value;
  const answer = useAnswer(desk, "routes", body, {
    version: feed.board.value,
    everyMs: paused ? undefined : REFRESH_MS,
  });
  const current = JSON.stringify(answer.body ?? body) === JSON.stringify(body);
  const { result, error } = current ? answer : {};
  // A service keeps a route that works, which need not be the best one now. The map then shows that one alone.
  const shown = selected("service") === undefined ? mode : undefined;
  const route = shown && result?.[shown];

  function pick(place: Place | string): void {
    const text = typeof place === "string" ? place : `${place.latDeg.toFixed(1)},${place.lonDeg.toFixed(1)}`;
    select({ service: undefined, ...(from && !to ? { to: text } : { from: text, to: undefined }) });
  }

  const clear = (
    <button
      type="button"
      disabled={!from && !to}
      onClick={() => select({ from: undefined, to: undefined, service: undefined })}
    >
      Clear
    </button>
  );
  return (
    <>
      <MapPanel
        {...desk}
        picked={{ sites: { from, to }, route: route && "loops" in route ? route : undefined }}
        onPick={pick}
      />
      <Panel title="Route" area="route" tools={clear}>
        <div class="ends">
          <EndField end="from" site={from} stations={run.scene.stations} />
          <EndField end="to" site={to} stations={run.scene.stations} />
        </div>
        {result ? (
          <Modes routes={result} chosen={shown} />
        ) : (
          <p class="empty">
            {error ??
              (body
                ? "Asking the server…"
                : from
                  ? "Now pick the other end."
                  : "Choose two stations, or click two places on the flat map.")}
          </p>
        )}
      </Panel>
      <ServicesPanel {...desk} />
    </>
  );
}
