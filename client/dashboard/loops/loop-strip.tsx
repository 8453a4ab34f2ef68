import "./loop-strip.css";
import type { VNode } from "preact";
import { select } from "../address/selection.ts";
import type { Desk } from "../feed/desk.ts";
import { countdownText } from "../wording/quantities.ts";
import { LOOP_TONES, TONE_SIGNS } from "../wording/states.ts";
import { viewLoop } from "./loop-view.ts";

/** Every loop in one line, for the views that have no room for cards. Each leads to its handover. */
export function LoopStrip({ feed, run, chosen }: Desk & { chosen?: string }): VNode {
  return (
    <section class="loop-strip" aria-label="Loops">
      {run.constellation.loops.map(({ id }) => {
        const { state, observed, remainingMs } = viewLoop(id, feed.board.value, run.scene, feed.timeMs.value);
        const tone = LOOP_TONES[state];
        return (
          <button
            key={id}
            type="button"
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
          </button>
        );
      })}
    </section>
  );
}
