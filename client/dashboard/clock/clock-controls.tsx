import "./clock-controls.css";
import { useComputed, useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { ClockRequestInput } from "../../../shared/protocol/clock-request.ts";
import { whyForbidden } from "../access/permission.ts";
import type { Desk } from "../feed/desk.ts";
import { shortcut } from "../keyboard/shortcuts.ts";
import { StatusText } from "../theme/status-text.tsx";
import { rateText } from "../wording/quantities.ts";
import { ratesAround } from "./rates.ts";

export function ClockControls({ feed, ask: askServer }: Desk): VNode {
  const refusal = useSignal<string | undefined>(undefined);
  const jumpTime = useSignal("");
  // A replay's clock is a new object in every frame, and a list that is drawn anew cannot be kept open.
  const rate = useComputed(() => feed.clock.value.rate).value;
  const paused = useComputed(() => feed.clock.value.paused).value;
  const locked = useComputed(() => feed.clock.value.locked).value;
  const { replay, scenario } = feed.access.value.source;
  const forbidden = whyForbidden(feed, "clock");
  const rates = ratesAround(rate);

  async function ask(request: ClockRequestInput): Promise<void> {
    refusal.value = undefined;
    const reply = await askServer("clock", request);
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

  if (forbidden) return <p class="note">No clock controls. {forbidden}</p>;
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
            onChange={({ currentTarget }) => {
              void ask({ action: "rate", rate: Number(currentTarget.value) });
              // It shows the server's rate, which stays as it is if this one is refused.
              currentTarget.value = String(rate);
            }}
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
          hidden={scenario && !replay}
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
      {!replay && !scenario && (
        <button
          type="button"
          title="A locked clock follows UTC, for live monitoring, and refuses other changes"
          disabled={feed.stale.value}
          onClick={() => ask({ action: locked ? "unlock" : "lock" })}
        >
          {locked ? "Unlock from UTC" : "Lock to UTC"}
        </button>
      )}
      {refusal.value && (
        <p role="alert">
          <StatusText tone="caution" text={refusal.value} />
          <button
            type="button"
            onClick={() => {
              refusal.value = undefined;
            }}
          >
            Dismiss
          </button>
        </p>
      )}
    </section>
  );
}
