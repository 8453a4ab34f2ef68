import "./map-panel.css";
import { computed, effect, type ReadonlySignal, useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Feed, Run } from "../feed/feed.ts";
import { Panel } from "../layout/panel.tsx";
import { useSize } from "../layout/use-size.ts";
import { theme } from "../theme/theme.ts";
import { drawBaseLayer } from "./base-layer.ts";
import { layOutChart } from "./chart.ts";
import { centreLongitudeDeg } from "./geography.ts";
import { Legend } from "./legend.tsx";
import { drawLiveLayer } from "./live-layer.ts";
import { Pen } from "./pen.ts";
import { Sheet } from "./sheet.ts";

interface MapProps {
  readonly feed: Feed;
  readonly run: Run;
  readonly selectedService: ReadonlySignal<string | undefined>;
}

export function MapPanel({ feed, run, selectedService }: MapProps): VNode {
  const base = useRef<HTMLCanvasElement>(null);
  const live = useRef<HTMLCanvasElement>(null);
  const size = useSize(base);

  useSignalEffect(() => {
    theme.value;
    const sheet = new Sheet(size.value, centreLongitudeDeg(run.constellation.loops));
    if (!base.current || !live.current || sheet.pxPerDeg === 0) return undefined;
    drawBaseLayer(new Pen(base.current, sheet.size), sheet);

    const pen = new Pen(live.current, sheet.size);
    // Real orbits drift, so their tracks are traced anew each time that they have gone round.
    const round = computed(() => Math.floor(feed.timeMs.value / (run.constellation.repeatS * SECOND_MS)));
    const chart = computed(() => {
      round.value;
      return layOutChart(pen, sheet, run, feed.timeMs.peek());
    });
    return effect(() => {
      // A new run's board comes a moment before the panels for it.
      if (feed.run.value !== run) return;
      const moment = {
        run,
        board: feed.board.value,
        timeMs: feed.timeMs.value,
        selectedService: selectedService.value,
      };
      drawLiveLayer(pen, chart.value, moment);
    });
  });

  return (
    <Panel title="Map" area="map" tools={<Legend />}>
      <div class="layers" role="img" aria-label="World map of the loops, satellites, stations and routes">
        <canvas ref={base} />
        <canvas ref={live} />
      </div>
    </Panel>
  );
}
