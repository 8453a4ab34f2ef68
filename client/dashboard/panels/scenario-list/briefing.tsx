import "./scenarios.css";
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Source } from "../../../../shared/protocol/viewer.ts";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { Outcome } from "../../controls/status-text.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { capitalised, durationText } from "../../wording/quantities.ts";

type RunningScenario = NonNullable<Source["scenario"]>;

/** Shown in every view while a scenario waits at its start. For a drill, the server leaves out what will break. */
export function Briefing({ store, scenario }: PanelProps & { scenario: RunningScenario }): VNode | null {
  const { name, description, startMs, endMs } = scenario;
  const { request, refusal } = useRequest(store);
  const nowMs = useComputed(() => (store.clock.value.paused ? store.timeMs.value : Infinity)).value;
  if (nowMs > startMs) return null;
  return (
    <section class="banner briefing" aria-label="Briefing">
      <p>
        <strong>
          {capitalised(name)}, {durationText(endMs - startMs)}.
        </strong>{" "}
        {description || "It waits, paused, until someone starts it."}
      </p>
      <Outcome status={refusal} />
      <Button
        class="primary"
        obstacle={store.whyNot("clock")}
        onClick={() => request("clock", { action: "resume" })}
      >
        Start
      </Button>
    </section>
  );
}
