import "./handover.css";
import type { VNode } from "preact";
import type { Stage } from "../../../../shared/protocol/vocabulary.ts";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { Panel } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type CommandTrail, trailsWith } from "../../state/recent-activity.ts";
import { isNominal } from "../../wording/describe-event.ts";
import { EVIDENCE_WORDS, toneGiven } from "../../wording/evidence.ts";
import { preciseText, timingText } from "../../wording/quantities.ts";
import { stageStatus } from "../../wording/states.ts";
import type { HandoverProps } from "./approach-panel.tsx";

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
      <h3 class="clipped">
        {title} {last?.evidence && <span class="muted">({EVIDENCE_WORDS[last.evidence]})</span>}
      </h3>
      <ol>
        {STEPS.map(([stage, text], index) => {
          const event = trail.findLast((candidate) => candidate.stage === stage);
          const errorMs = event?.switchErrorMs;
          // A page that connected late missed `sent` and `accepted`, which any later stage implies. A transmitter
          // that is seen off may never have been on, so no other stage is implied.
          const done = event !== undefined || (index < reached && index < 2);
          return (
            <li key={stage} data-done={String(done)}>
              {done ? (
                <StatusText tone={toneGiven("good", (event ?? last)?.evidence)} text={text} />
              ) : (
                <span class="muted">○ {text}</span>
              )}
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

export function StagesPanel({ store, run, handover }: HandoverProps): VNode {
  const { loop, outgoing, incoming, endMs, timeMs } = handover;
  const trails = trailsWith(store.recent.commands.value, store.board.value.commands);
  const reachMs = (run.constellation.dwellS * SECOND_MS) / 2;
  const trailOf = (satellite: string, atMs: number): CommandTrail | undefined => {
    const near = trails.filter((trail) => {
      const last = trail.at(-1);
      if (last?.loop !== loop || last.satellite !== satellite) return false;
      return Date.parse(last.start) < atMs + reachMs && Date.parse(last.end) > atMs - reachMs;
    });
    return near.findLast((trail) => trail.at(-1)?.stage !== "cancelled") ?? near.at(-1);
  };
  const missing =
    timeMs > store.timeMs.value ? "No window has been sent yet." : "This page has no record of a window.";
  const both = { missing, toleranceS: run.scene.switching.toleranceS };
  return (
    <Panel title="Commands" area="stages">
      <div class="windows">
        <Window title={`Outgoing: ${outgoing}`} trail={trailOf(outgoing, endMs)} {...both} />
        <Window title={`Incoming: ${incoming}`} trail={trailOf(incoming, timeMs)} {...both} />
      </div>
    </Panel>
  );
}
