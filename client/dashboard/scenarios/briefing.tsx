import "./scenarios.css";
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Source } from "../../../shared/protocol/viewer.ts";
import { whyNot } from "../access/permission.ts";
import { Outcome } from "../controls/outcome.tsx";
import { useRequest } from "../controls/use-request.ts";
import type { Desk } from "../feed/desk.ts";
import { capitalised, durationText } from "../wording/quantities.ts";

/** Shown in every view while a scenario waits at its start. For a drill, the server leaves out what will break. */
export function Briefing({
  feed,
  ask,
  name,
  description,
  startMs,
  endMs,
}: Desk & NonNullable<Source["scenario"]>): VNode | null {
  const { request, refusal } = useRequest(ask);
  const nowMs = useComputed(() => (feed.clock.value.paused ? feed.timeMs.value : Infinity)).value;
  if (nowMs > startMs) return null;
  const obstacle = whyNot(feed, "clock");
  return (
    <section class="banner briefing" aria-label="Briefing">
      <p>
        <strong>
          {capitalised(name)}, {durationText(endMs - startMs)}.
        </strong>{" "}
        {description || "It waits, paused, until someone starts it."}
      </p>
      <Outcome status={refusal} />
      <button
        type="button"
        class="primary"
        title={obstacle}
        disabled={obstacle !== undefined}
        onClick={() => request("clock", { action: "resume" })}
      >
        Start
      </button>
    </section>
  );
}
