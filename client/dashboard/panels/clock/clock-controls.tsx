import "./clock-controls.css";
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ClockRequestInput } from "../../../../shared/protocol/clock-request.ts";
import { MAX_RATE } from "../../../../shared/protocol/version.ts";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { Select } from "../../controls/select.tsx";
import { shortcut } from "../../controls/shortcuts.ts";
import { StatusText } from "../../controls/status-text.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { rateText } from "../../wording/quantities.ts";

const USUAL_RATES = [0.1, 1, 2, 5, 10, 30, 60, 100, 300, 600, 1000, 3600, 10_000, 30_000, MAX_RATE];

export function ClockControls({ store }: PanelProps): VNode {
  const { request, refusal, dismiss } = useRequest(store);
  const [jumpTime, setJumpTime] = useState("");
  // A replay's clock is a new object in every frame, and a list that is drawn anew cannot be kept open.
  const rate = useComputed(() => store.clock.value.rate).value;
  const paused = useComputed(() => store.clock.value.paused).value;
  const locked = useComputed(() => store.clock.value.locked).value;
  const { replay, scenario } = store.access.value.source;
  const forbidden = store.whyForbidden("clock");
  // The present rate is among those on offer, whoever set it.
  const rates = [...new Set([...USUAL_RATES, rate])].sort((a, b) => a - b);

  const send = (body: ClockRequestInput): void => void request("clock", body);

  function rateButton(name: "slower" | "faster", sign: string, to: number | undefined): VNode {
    return (
      <Button
        shortcut={name}
        aria-label={`Run ${name}`}
        disabled={to === undefined}
        onClick={() => to !== undefined && send({ action: "rate", rate: to })}
      >
        {sign}
      </Button>
    );
  }

  if (forbidden) return <p class="note">No clock controls. {forbidden}</p>;
  return (
    <section class="clock-controls" aria-label="Clock">
      <fieldset disabled={locked || store.stale.value}>
        <div>
          <Button
            class="pause"
            shortcut="pause"
            onClick={() => send({ action: paused ? "resume" : "pause" })}
          >
            {paused ? "Resume" : "Pause"}
          </Button>
          <Button shortcut="step" onClick={() => send({ action: "step" })}>
            Step
          </Button>
          <Button shortcut="skip" onClick={() => send({ action: "skip" })}>
            Next handover
          </Button>
        </div>
        <div>
          {rateButton("slower", "−", rates[rates.indexOf(rate) - 1])}
          <Select
            aria-label="Rate"
            value={rate}
            options={rates.map((choice) => [choice, rateText(choice)])}
            onChoose={(choice, list) => {
              send({ action: "rate", rate: Number(choice) });
              // It shows the server's rate, which stays as it is if this one is refused.
              list.value = String(rate);
            }}
          />
          {rateButton("faster", "+", rates[rates.indexOf(rate) + 1])}
        </div>
        <form
          hidden={scenario && !replay}
          onSubmit={(event) => {
            event.preventDefault();
            send({ action: "jump", time: jumpTime });
          }}
        >
          <input
            {...shortcut("jump")}
            aria-label="Time to jump to, in UTC"
            placeholder="YYYY-MM-DD hh:mm:ss"
            required
            value={jumpTime}
            onInput={({ currentTarget }) => setJumpTime(currentTarget.value)}
          />
          <Button type="submit">Jump</Button>
        </form>
      </fieldset>
      {!replay && !scenario && (
        <Button
          title="A locked clock follows UTC, for live monitoring, and refuses other changes"
          disabled={store.stale.value}
          onClick={() => send({ action: locked ? "unlock" : "lock" })}
        >
          {locked ? "Unlock from UTC" : "Lock to UTC"}
        </Button>
      )}
      {refusal && (
        <p role="alert">
          <StatusText {...refusal} />
          <Button onClick={dismiss}>Dismiss</Button>
        </p>
      )}
    </section>
  );
}
