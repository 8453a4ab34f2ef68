import "./loop-strip.css";
import type { VNode } from "preact";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { select } from "../../state/selection.ts";
import { EVIDENCE_WORDS } from "../../wording/evidence.ts";
import { capitalised, countdownText } from "../../wording/quantities.ts";
import { needsAttention, TONE_SIGNS } from "../../wording/states.ts";
import { loopStatusOf } from "./loop-status.ts";

/** Every loop in one row, for the views that have no room for cards. Each leads to its handover. */
export function LoopStrip({ store, run, chosen }: PanelProps & { chosen?: string }): VNode {
  const [board, timeMs] = [store.board.value, store.timeMs.value];
  return (
    <section class="loop-strip" aria-label="Loops">
      {run.constellation.loops.map(({ id }) => {
        const { state, evidence, tone, overall, observed, countdown, notes } = loopStatusOf(
          id,
          board,
          run.scene,
          timeMs,
        );
        const sentences = [`${id} is ${state}`, ...notes.map(({ text }) => text), "Show its handover."];
        return (
          <Button
            key={id}
            class="loop-button"
            data-tone={overall}
            data-attention={String(needsAttention(overall))}
            data-evidence={evidence}
            title={sentences.join(". ")}
            aria-pressed={chosen === undefined ? undefined : id === chosen}
            onClick={() => select({ view: "handover", loop: id, handover: undefined })}
          >
            <span class="captions">
              <span class="evidence muted clipped">{capitalised(EVIDENCE_WORDS[evidence])}</span>
              <span class="status" data-tone={countdown.tone}>
                {TONE_SIGNS[countdown.tone]} {countdown.text}
              </span>
            </span>
            <span class="readings">
              <strong>{id}</strong>
              <strong class="status clipped" data-tone={tone}>
                {TONE_SIGNS[tone]} {observed.join(" + ") || state.toUpperCase()}
              </strong>
              <span class="muted">
                {countdown.remainingMs === undefined ? "–" : countdownText(countdown.remainingMs)}
              </span>
            </span>
          </Button>
        );
      })}
    </section>
  );
}
