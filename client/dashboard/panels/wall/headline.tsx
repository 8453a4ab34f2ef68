import "./wall.css";
import type { VNode } from "preact";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { countdownText } from "../../wording/quantities.ts";
import { STANDSTILL, summariseAlarms, summariseLoops, summariseNext } from "../../wording/summaries.ts";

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
  const next = summariseNext(board.plans);
  return (
    <section class="headline" aria-label="Summary">
      <StatusText badge {...summariseLoops(run.constellation.loops, board.occupancy)} />
      {store.standstill.value ? (
        <StatusText badge {...STANDSTILL} />
      ) : (
        <p class="next">
          <span class="clipped">{next?.text ?? "No handover is planned"}</span>
          {next && <strong>{countdownText(next.timeMs - store.timeMs.value)}</strong>}
        </p>
      )}
      <StatusText badge {...summariseAlarms(board.alarms)} />
    </section>
  );
}
