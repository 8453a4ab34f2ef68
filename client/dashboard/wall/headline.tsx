import "./wall.css";
import type { VNode } from "preact";
import { summariseAlarms } from "../alarms/ranking.ts";
import type { Desk } from "../feed/desk.ts";
import { STANDSTILL, summariseLoops, summariseNext } from "../status-bar/summary.ts";
import { StatusText } from "../theme/status-text.tsx";
import { countdownText } from "../wording/quantities.ts";

/** The three things to be read from across the room. */
export function Headline({ feed, run }: Desk): VNode {
  const board = feed.board.value;
  if (feed.stale.value) {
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
      {feed.standstill.value ? (
        <StatusText badge {...STANDSTILL} />
      ) : (
        <p class="next">
          <span class="clipped">{next?.text ?? "No handover is planned"}</span>
          {next && <strong>{countdownText(next.timeMs - feed.timeMs.value)}</strong>}
        </p>
      )}
      <StatusText badge {...summariseAlarms(board.alarms)} />
    </section>
  );
}
