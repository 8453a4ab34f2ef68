import "./wall.css";
import type { VNode } from "preact";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type NextChange, nextChangeOf } from "../../wording/next-change.ts";
import { countdownText } from "../../wording/quantities.ts";
import { TONE_SIGNS } from "../../wording/states.ts";
import { STANDSTILL, summariseAlarms, summariseLoops } from "../../wording/summaries.ts";

function Next({ change, nowMs }: { change: NextChange | undefined; nowMs: number }): VNode {
  const { text = "No handover is planned", tone = "plain", timeMs, detail } = change ?? {};
  return (
    <div class="next" data-tone={tone}>
      <p>
        <StatusText tone={tone} text={text} />{" "}
        {timeMs !== undefined && <strong>{countdownText(timeMs - nowMs)}</strong>}
      </p>
      {detail && <p class="detail">{detail}</p>}
    </div>
  );
}

/** The three things to be read from across the room. */
export function Headline({ store, run }: PanelProps): VNode {
  const board = store.board.value;
  if (store.stale.value) {
    return (
      <section class="headline" aria-label="Summary">
        <StatusText badge tone="alarm" text="NO DATA: all below is the last known state" />
      </section>
    );
  }
  const loops = summariseLoops(run.constellation.loops, board);
  const next = nextChangeOf(board.plans, store.timeMs.value, run.scene.safety.warnAheadS);
  return (
    <section class="headline" aria-label="Summary">
      <div class="lit status badge" data-tone={loops.tone}>
        <p>
          <span aria-hidden="true">{TONE_SIGNS[loops.tone]}</span> {loops.text}
        </p>{" "}
        <p class="evidence">{loops.evidence}</p>
      </div>
      {store.standstill.value ? (
        <StatusText badge {...STANDSTILL} />
      ) : (
        <Next change={next} nowMs={store.timeMs.value} />
      )}
      <StatusText badge {...summariseAlarms(board.alarms)} />
    </section>
  );
}
