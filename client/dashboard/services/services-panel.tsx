import "./services-panel.css";
import { type Signal, useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { RouteResult } from "../../../shared/protocol/route.ts";
import type { Feed, Run } from "../feed/feed.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { describeRoute } from "../wording/describe-route.ts";

function RouteCells({ route, delayMs }: { route?: RouteResult; delayMs?: number | null }): VNode {
  if (!route || "unreachable" in route) {
    return (
      <td colSpan={4} class="clipped">
        <StatusText
          tone={route ? "alarm" : "unknown"}
          text={route ? `No route: ${route.unreachable}` : "Unknown"}
        />
      </td>
    );
  }
  return (
    <>
      <td class="clipped" title={describeRoute(route)}>
        {describeRoute(route)}
      </td>
      <td class="number">{route.spaceHops}</td>
      <td class="number">{route.interLoopLinks}</td>
      <td class="number">{(delayMs ?? route.delayMs).toFixed(1)} ms</td>
    </>
  );
}

interface ServicesProps {
  readonly feed: Feed;
  readonly run: Run;
  readonly selected: Signal<string | undefined>;
}

export function ServicesPanel({ feed, run, selected }: ServicesProps): VNode {
  const routes = useComputed(() => feed.board.value.routes).value;
  const delays = feed.readings.value?.services;
  const { services } = run.scene;
  if (services.length === 0) {
    return (
      <Panel title="Services" area="services">
        <p class="empty">This config has no services.</p>
      </Panel>
    );
  }
  return (
    <Panel
      title="Services"
      area="services"
      tools={<span class="muted">Select one to pick out its route</span>}
    >
      <div class="scroller">
        <table>
          <thead>
            <tr>
              <th class="name">Service</th>
              <th class="ends">Between</th>
              <th>Route</th>
              <th class="number" title="Space hops: trips up and down">
                Hops
              </th>
              <th class="number" title="Inter-loop links">
                Links
              </th>
              <th class="number delay">Delay</th>
            </tr>
          </thead>
          <tbody>
            {services.map(({ name, from, to }) => (
              <tr key={name}>
                <th scope="row">
                  <button
                    type="button"
                    class="clipped"
                    title={name}
                    aria-pressed={selected.value === name}
                    onClick={() => {
                      selected.value = selected.value === name ? undefined : name;
                    }}
                  >
                    {name}
                  </button>
                </th>
                <td class="muted clipped" title={`${from} – ${to}`}>
                  {from} – {to}
                </td>
                <RouteCells
                  route={routes.find(({ service }) => service === name)?.route}
                  delayMs={delays?.find((service) => service.name === name)?.delayMs}
                />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
