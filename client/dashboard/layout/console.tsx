import "./console.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { ClockControls } from "../clock/clock-controls.tsx";
import type { RequestClock } from "../feed/connect.ts";
import type { Feed, Run } from "../feed/feed.ts";
import { LogPanel } from "../log/log-panel.tsx";
import { LoopCards } from "../loops/loop-cards.tsx";
import { MapPanel } from "../map/map-panel.tsx";
import { ServicesPanel } from "../services/services-panel.tsx";
import { StatusBar } from "../status-bar/status-bar.tsx";

function RunPanels({ feed, run }: { feed: Feed; run: Run }): VNode {
  const selectedService = useSignal<string | undefined>(undefined);
  return (
    <>
      <MapPanel feed={feed} run={run} selectedService={selectedService} />
      <LoopCards feed={feed} run={run} />
      <ServicesPanel feed={feed} run={run} selected={selectedService} />
      <LogPanel log={feed.log} />
    </>
  );
}

export function Console({ feed, requestClock }: { feed: Feed; requestClock: RequestClock }): VNode {
  const run = feed.run.value;
  return (
    <div class="console" data-stale={String(feed.stale.value)}>
      <StatusBar feed={feed} />
      {run ? (
        <main>
          <ClockControls feed={feed} requestClock={requestClock} />
          <RunPanels key={run.id} feed={feed} run={run} />
        </main>
      ) : (
        <p class="empty">Waiting for the server…</p>
      )}
    </div>
  );
}
