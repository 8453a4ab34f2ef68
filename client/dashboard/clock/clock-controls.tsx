import "./clock-controls.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { ClockRequestInput } from "../../../shared/protocol/clock-request.ts";
import type { RequestClock } from "../feed/connect.ts";
import type { Feed } from "../feed/feed.ts";
import { shortcut } from "../keyboard/shortcuts.ts";
import { StatusText } from "../theme/status-text.tsx";
import { rateText } from "../wording/quantities.ts";
import { ratesAround } from "./rates.ts";

export function ClockControls({ feed, requestClock }: { feed: Feed; requestClock: RequestClock }): VNode {
  const refusal = useSignal<string | undefined>(undefined);
  const jumpTime = useSignal("");
  const { rate, paused, locked } = feed.clock.value;
  const rates = ratesAround(rate);

  async function ask(request: ClockRequestInput): Promise<void> {
    refusal.value = undefined;
    const reply = await requestClock(request);
    if (!reply.ok) refusal.value = reply.error;
  }

  function rateButton(name: "slower" | "faster", sign: string, to: number | undefined): VNode {
    return (
      <button
        type="button"
        {...shortcut(name)}
        aria-label={`Run ${name}`}
        disabled={to === undefined}
        onClick={() => to !== undefined && ask({ action: "rate", rate: to })}
      >
        {sign}
      </button>
    );
  }

  return (
    <section class="clock-controls" aria-label="Clock">
      <fieldset disabled={locked || feed.stale.value}>
        <div>
          <button
            type="button"
            class="pause"
            {...shortcut("pause")}
            onClick={() => ask({ action: paused ? "resume" : "pause" })}
          >
            {paused ? "Resume" : "Pause"}
          </button>
          <button type="button" {...shortcut("step")} onClick={() => ask({ action: "step" })}>
            Step
          </button>
          <button type="button" {...shortcut("skip")} onClick={() => ask({ action: "skip" })}>
            Next handover
          </button>
        </div>
        <div>
          {rateButton("slower", "−", rates[rates.indexOf(rate) - 1])}
          <select
            aria-label="Rate"
            value={rate}
            onChange={({ currentTarget }) => ask({ action: "rate", rate: Number(currentTarget.value) })}
          >
            {rates.map((choice) => (
              <option key={choice} value={choice}>
                {rateText(choice)}
              </option>
            ))}
          </select>
          {rateButton("faster", "+", rates[rates.indexOf(rate) + 1])}
        </div>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            void ask({ action: "jump", time: jumpTime.value });
          }}
        >
          <input
            {...shortcut("jump")}
            aria-label="Time to jump to, in UTC"
            placeholder="YYYY-MM-DD hh:mm:ss"
            required
            value={jumpTime}
            onInput={({ currentTarget }) => {
              jumpTime.value = currentTarget.value;
            }}
          />
          <button type="submit">Jump</button>
        </form>
      </fieldset>
      <button
        type="button"
        title="A locked clock follows UTC, for live monitoring, and refuses other changes"
        disabled={feed.stale.value}
        onClick={() => ask({ action: locked ? "unlock" : "lock" })}
      >
        {locked ? "Unlock from UTC" : "Lock to UTC"}
      </button>
      <p role="alert">{refusal.value && <StatusText tone="caution" text={refusal.value} />}</p>
    </section>
  );
}
