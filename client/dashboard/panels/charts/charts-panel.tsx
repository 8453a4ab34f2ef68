import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { downlinkMHzOf, type StationSelection } from "../../geometry/station-look.ts";
import { usePlan } from "../../state/use-plan.ts";
import { numberText } from "../../wording/quantities.ts";
import { LineChart } from "./line-chart.tsx";
import { sampleHolds } from "./samples.ts";

/** The charts move on in steps, so that they are not worked out for every frame. */
const STEPS_PER_DWELL = 8;

export function ChartsPanel({ store, run, station, chosen }: PanelProps & Required<StationSelection>): VNode {
  const nowMs = store.timeMs.value;
  const dwellMs = run.constellation.dwellS * SECOND_MS;
  const stepMs = Math.ceil(dwellMs / STEPS_PER_DWELL);
  const anchorMs = Math.floor(nowMs / stepMs) * stepMs;
  const range = { fromMs: anchorMs - dwellMs, toMs: anchorMs + 2 * dwellMs };
  const plan = usePlan(store, range);
  const holds = plan.holds.filter(({ loop }) => loop === chosen.loop);
  const samples = useMemo(
    () => sampleHolds(run, station, holds, range),
    [run, station, anchorMs, JSON.stringify(holds)],
  );
  const shared = { samples, range, nowMs, present: chosen.look };
  return (
    <Panel
      title={`${chosen.loop} from ${station.name}`}
      area="charts"
      tools={<span class="muted predicted">Predicted from the plan</span>}
    >
      {samples.some(({ look }) => look) ? (
        <>
          <LineChart {...shared} title="Elevation" unit="°" quantity="elevationDeg" />
          <LineChart {...shared} title="One-way delay" unit=" ms" quantity="delayMs" />
          <LineChart
            {...shared}
            title={`Doppler at ${numberText(downlinkMHzOf(run, station))} MHz`}
            unit=" kHz"
            quantity="dopplerKHz"
          />
        </>
      ) : (
        <p class="empty">No holder of {chosen.loop} is above the horizon here.</p>
      )}
      {plan.note && <p class="note">{plan.note}</p>}
    </Panel>
  );
}
