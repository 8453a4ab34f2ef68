import "./loop-strip.css";
import type { VNode } from "preact";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { select } from "../../state/selection.ts";
import { countdownText } from "../../wording/quantities.ts";
import { LOOP_TONES, TONE_SIGNS } from "../../wording/states.ts";
import { loopStatusOf } from "./loop-status.ts";

/** Every loop in one line, for the views that have no room for cards. Each leads to its handover. */
export function LoopStrip({ store, run, chosen }: PanelProps & { chosen?: string }): VNode {
  const [board, timeMs] = [store.board.value, store.timeMs.value];
  return (
    <section class="loop-strip" aria-label="Loops">
      {run.constellation.loops.map(({ id }) => {
        const { state, observed, remainingMs } = loopStatusOf(id, board, run.scene, timeMs);
        const tone = LOOP_TONES[state];
        return (
          <Button
            key={id}
            data-tone={tone}
            title={`${id} is ${state}. Show its handover.`}
            aria-pressed={chosen === undefined ? undefined : id === chosen}
            onClick={() => select({ view: "handover", loop: id, handover: undefined })}
          >
            <strong>{id}</strong>
            <span class="status clipped">
              {TONE_SIGNS[tone]} {observed.join(" + ") || state.toUpperCase()}
            </span>
            <span class="muted">{remainingMs === undefined ? "" : countdownText(remainingMs)}</span>
          </Button>
        );
      })}
    </section>
  );
}
