import type { VNode } from "preact";
import type { Stage } from "../../../shared/protocol/vocabulary.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type CommandTrail, trailsWith } from "../feed/recent.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { isNominal } from "../wording/describe-event.ts";
import { preciseText, timingText } from "../wording/quantities.ts";
import { stageStatus } from "../wording/states.ts";
import type { CloseUpProps } from "./approach-panel.tsx";

const STEPS: readonly (readonly [Stage, string])[] = [
  ["sent", "Sent"],
  ["accepted", "Accepted"],
  ["executed", "Executed"],
  ["verified", "Verified on"],
  ["completed", "Verified off"],
];

interface WindowProps {
  readonly title: string;
  readonly trail: CommandTrail | undefined;
  readonly toleranceS: number;
  readonly missing: string;
}

function Window({ title, trail = [], toleranceS, missing }: WindowProps): VNode {
  const last = trail.at(-1);
  const reached = STEPS.findLastIndex(([stage]) => trail.some((event) => event.stage === stage));
  const ended = last && !STEPS.some(([stage]) => stage === last.stage);
  return (
    <section aria-label={title}>
      <h3 class="clipped">{title}</h3>
      <ol>
        {STEPS.map(([stage, text], index) => {
          const event = trail.findLast((candidate) => candidate.stage === stage);
          const errorMs = event?.switchErrorMs;
          // A page that came late has not seen the first stages, which a later one implies. Being off implies nothing.
          const done = event !== undefined || (index < reached && index < 2);
          return (
            <li key={stage} data-done={String(done)}>
              {done ? <StatusText tone="good" text={text} /> : <span class="muted">○ {text}</span>}
              {errorMs !== undefined && (
                <StatusText
                  tone={isNominal(errorMs, toleranceS) ? "plain" : "caution"}
                  text={timingText(errorMs)}
                />
              )}
              <time class="muted">{event && preciseText(Date.parse(event.time))}</time>
            </li>
          );
        })}
      </ol>
      <p class="ending">
        {ended && (
          <StatusText
            tone={stageStatus(last.stage).tone}
            text={[stageStatus(last.stage).text, last.reason].filter(Boolean).join(": ")}
          />
        )}
        {!last && <span class="muted">{missing}</span>}
      </p>
    </section>
  );
}

export function StagesPanel({ feed, run, handover }: CloseUpProps): VNode {
  const { loop, outgoing, incoming, endMs, timeMs } = handover;
  const trails = trailsWith(feed.recent.commands.value, feed.board.value.commands);
  const reachMs = (run.constellation.dwellS * SECOND_MS) / 2;
  const trailOf = (satellite: string, atMs: number): CommandTrail | undefined => {
    const near = trails.filter((trail) => {
      const last = trail.at(-1);
      if (last?.loop !== loop || last.satellite !== satellite) return false;
      return Date.parse(last.start) < atMs + reachMs && Date.parse(last.end) > atMs - reachMs;
    });
    return near.findLast((trail) => trail.at(-1)?.stage !== "cancelled") ?? near.at(-1);
  };
  const { toleranceS } = run.scene.switching;
  const missing =
    timeMs > feed.timeMs.value ? "No window has been sent yet." : "This page has no record of a window.";
  return (
    <Panel title="Commands" area="stages">
      <div class="windows">
        <Window
          title={`Outgoing: ${outgoing}`}
          trail={trailOf(outgoing, endMs)}
          toleranceS={toleranceS}
          missing={missing}
        />
        <Window
          title={`Incoming: ${incoming}`}
          trail={trailOf(incoming, timeMs)}
          toleranceS={toleranceS}
          missing={missing}
        />
      </div>
    </Panel>
  );
}
