import "./scrubber.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { isoTime, SECOND_MS } from "../../../../shared/time/units.ts";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { Outcome } from "../../controls/status-text.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { Throttle } from "../../state/throttle.ts";
import { instantText } from "../../wording/quantities.ts";

/** Each seek sends every viewer a snapshot. */
const SEEK_PAUSE_MS = 400;

export function Scrubber({ store, startMs, endMs }: PanelProps & { startMs: number; endMs: number }): VNode {
  const { request, refusal, busy } = useRequest(store);
  const throttle = useMemo(() => new Throttle(SEEK_PAUSE_MS), []);
  /** Where the user has put the thumb, until the replay has got there. */
  const wantedMs = useSignal<number | undefined>(undefined);
  const shownMs = wantedMs.value ?? store.timeMs.value;
  const noClock = store.whyNot("clock");

  function seek(timeMs: number): void {
    wantedMs.value = timeMs;
    throttle.run(async () => {
      await request("clock", { action: "jump", time: isoTime(timeMs) });
      if (wantedMs.value === timeMs) wantedMs.value = undefined;
    });
  }

  return (
    <section class="banner scrubber" aria-label="Replay">
      <time class="muted">{instantText(startMs)}</time>
      <input
        type="range"
        aria-label="Time in the replay"
        aria-valuetext={instantText(shownMs)}
        min={0}
        max={Math.ceil((endMs - startMs) / SECOND_MS)}
        value={Math.ceil((shownMs - startMs) / SECOND_MS)}
        title={noClock}
        disabled={noClock !== undefined}
        onInput={({ currentTarget }) =>
          seek(Math.min(endMs, startMs + currentTarget.valueAsNumber * SECOND_MS))
        }
      />
      <time class="muted">{instantText(endMs)}</time>
      <Button
        title="Start a new run from the instant shown, to try another recovery"
        obstacle={store.whyNot("branch")}
        disabled={busy || wantedMs.value !== undefined}
        onClick={() => request("branch", {})}
      >
        Branch from here
      </Button>
      {refusal && <Outcome status={refusal} />}
    </section>
  );
}
