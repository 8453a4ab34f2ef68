import "./scrubber.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { whyNot } from "../access/permission.ts";
import { Outcome } from "../controls/outcome.tsx";
import { useRequest } from "../controls/use-request.ts";
import type { Desk } from "../feed/desk.ts";
import { Throttle } from "../feed/throttle.ts";
import { instantText } from "../wording/quantities.ts";

/** Each seek sends every viewer a snapshot. */
const SEEK_REST_MS = 400;

export function Scrubber({ feed, ask, startMs, endMs }: Desk & { startMs: number; endMs: number }): VNode {
  const { request, refusal, busy } = useRequest(ask);
  const throttle = useMemo(() => new Throttle(SEEK_REST_MS), []);
  /** Where the user has put the thumb, until the replay has got there. */
  const wantedMs = useSignal<number | undefined>(undefined);
  const shownMs = wantedMs.value ?? feed.timeMs.value;
  const noBranch = whyNot(feed, "branch");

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
        title={whyNot(feed, "clock")}
        disabled={whyNot(feed, "clock") !== undefined}
        onInput={({ currentTarget }) =>
          seek(Math.min(endMs, startMs + currentTarget.valueAsNumber * SECOND_MS))
        }
      />
      <time class="muted">{instantText(endMs)}</time>
      <button
        type="button"
        title={noBranch ?? "Start a new run from the instant shown, to try another recovery"}
        disabled={busy || wantedMs.value !== undefined || noBranch !== undefined}
        onClick={() => request("branch", {})}
      >
        Branch from here
      </button>
      {refusal && <Outcome status={refusal} />}
    </section>
  );
}
