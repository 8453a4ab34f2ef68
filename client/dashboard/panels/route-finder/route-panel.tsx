import "./routes.css";
import type { VNode } from "preact";
import type { Board } from "../../../../shared/protocol/board.ts";
import type { Evidence } from "../../../../shared/protocol/evidence.ts";
import type { Results } from "../../../../shared/protocol/requests.ts";
import type { Route } from "../../../../shared/protocol/route.ts";
import type { RouteMode, Station } from "../../../../shared/protocol/scene.ts";
import { Button } from "../../controls/button.tsx";
import { Panel } from "../../controls/panel.tsx";
import { SelectField } from "../../controls/select.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import type { Picked } from "../../geometry/map-state.ts";
import { select, selected } from "../../state/selection.ts";
import type { Answer } from "../../state/use-answer.ts";
import { describeRoute } from "../../wording/describe-route.ts";
import { routeEvidence, withEvidence } from "../../wording/evidence.ts";
import { capitalised, counted, placeText } from "../../wording/quantities.ts";

const MODES: Record<RouteMode, string> = {
  any: "Best of any kind",
  gateway: "Through gateways",
  "inter-loop": "Over inter-loop links",
};

interface ModesProps {
  readonly routes: Results["routes"];
  readonly chosen?: RouteMode;
  evidenceOf(route: Route): Evidence;
}

function Modes({ routes, chosen, evidenceOf }: ModesProps): VNode {
  return (
    <div class="modes">
      {(Object.keys(MODES) as RouteMode[]).map((mode) => {
        const route = routes[mode];
        return (
          <Button
            key={mode}
            aria-pressed={mode === chosen}
            onClick={() => select({ mode, service: undefined })}
          >
            <strong>{MODES[mode]}</strong>
            {"unreachable" in route ? (
              <StatusText tone="caution" text={`No route: ${route.unreachable}`} />
            ) : (
              <>
                <span class="delay">{route.delayMs.toFixed(1)} ms</span>
                <StatusText
                  {...withEvidence({ tone: "good", text: describeRoute(route) }, evidenceOf(route))}
                />
                <span class="muted">
                  {counted(route.spaceHops, "space hop")}, {counted(route.interLoopLinks, "inter-loop link")}
                </span>
              </>
            )}
          </Button>
        );
      })}
    </div>
  );
}

interface RouteProps {
  readonly board: Board;
  readonly stations: readonly Station[];
  readonly sites: Picked["sites"];
  readonly answer: Answer<"routes">;
  readonly chosen?: RouteMode;
}

export function RoutePanel({ board, stations, sites, answer: { result, error }, chosen }: RouteProps): VNode {
  const { from, to } = sites;
  const field = (end: "from" | "to"): VNode => {
    const site = sites[end];
    const place = site && !("name" in site) ? [[selected(end) ?? "", placeText(site)] as const] : [];
    return (
      <SelectField
        label={capitalised(end)}
        name={end}
        value={site ? selected(end) : ""}
        options={[["", "Choose…"], ...place, ...stations.map(({ name }) => name)]}
        onChoose={(text) => select({ [end]: text || undefined, service: undefined })}
      />
    );
  };
  const ends = [from, to].flatMap((site) => (site && "name" in site ? String(site.name) : []));
  const hint = from ? "Now pick the other end." : "Choose two stations, or click two places on the flat map.";
  const clear = (
    <Button
      disabled={!from && !to}
      onClick={() => select({ from: undefined, to: undefined, service: undefined })}
    >
      Clear
    </Button>
  );
  return (
    <Panel title="Route" area="route" tools={clear}>
      <div class="ends">
        {field("from")}
        {field("to")}
      </div>
      {result ? (
        <Modes routes={result} chosen={chosen} evidenceOf={(route) => routeEvidence(board, route, ends)} />
      ) : (
        <p class="empty">{error ?? (from && to ? "Asking the server…" : hint)}</p>
      )}
    </Panel>
  );
}
