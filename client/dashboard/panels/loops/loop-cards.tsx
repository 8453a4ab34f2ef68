import "./loop-cards.css";
import type { VNode } from "preact";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { EVIDENCE_WORDS } from "../../wording/evidence.ts";
import { capitalised, countdownText } from "../../wording/quantities.ts";
import { needsAttention } from "../../wording/states.ts";
import { type LoopStatus, loopStatusOf } from "./loop-status.ts";
import { useLoopPlaces } from "./use-loop-places.ts";

/** More loops than this go in two columns. */
export const ONE_COLUMN_LOOPS = 4;

const SHORT_NAME = 10;

/** A narrow card has room for one word above the planned holder. */
const BRIEFLY: Record<string, string> = { "not connected": "silent", "payload fault": "fault" };

interface LoopCardProps {
  readonly id: string;
  readonly place: string;
  readonly status: LoopStatus;
  /** The clock follows UTC, so a viewer expects real readings. */
  readonly locked: boolean;
}

function LoopCard({ id, place, status, locked }: LoopCardProps): VNode {
  const { state, evidence, tone, next, lastHandover, countdown, notes } = status;
  const observed = status.observed.join(" + ") || (state === "dark" ? "none" : "?");
  const caution = status.obstacle ?? (status.offPlan && "off plan");
  const doubted =
    state !== "unknown" &&
    (evidence === "none" || evidence === "commanded" || (evidence === "simulated" && locked));
  const badge = doubted ? `${state}, ${EVIDENCE_WORDS[evidence]}` : state;
  return (
    <article
      class="loop-card"
      aria-label={`Loop ${id}`}
      data-tone={status.overall}
      data-attention={String(needsAttention(status.overall))}
      data-evidence={evidence}
    >
      <header>
        <h3 class="clipped">{id}</h3>
        <span class="place muted clipped" title={place}>
          {place}
        </span>
        <StatusText badge tone={tone} text={badge.toUpperCase()} />
      </header>
      <dl class="holders">
        <div>
          <dt class="evidence">{capitalised(EVIDENCE_WORDS[evidence])}</dt>
          <dd class="observed" data-tone={tone}>
            {observed}
          </dd>
        </div>
        <div>
          <dt>
            {caution ? (
              <StatusText tone="caution" text={capitalised(BRIEFLY[caution] ?? caution)} />
            ) : (
              "Planned"
            )}
          </dt>
          <dd class="planned">{status.planned ?? "none"}</dd>
        </div>
        <div class="countdown">
          <dt>{countdown.tone === "plain" ? countdown.text : <StatusText {...countdown} />}</dt>
          <dd>{countdown.remainingMs === undefined ? "–" : countdownText(countdown.remainingMs)}</dd>
        </div>
      </dl>
      {notes.length === 0 && (
        <progress value={status.progress} aria-label="Share of the planned hold that has passed" />
      )}
      {notes.map((note, index) => (
        <p key={index} class="remark">
          <StatusText {...note} />
        </p>
      ))}
      <footer>
        <p class="next">
          <span class="muted">Next</span>
          <span class="planned clipped">{next?.satellite ?? "none"}</span>
          {next && <StatusText {...next.readiness} />}
        </p>
        {lastHandover && (
          <p class="last" data-nominal={String(lastHandover.tone === "plain")}>
            <span class="muted">Last</span>
            <StatusText {...lastHandover} />
          </p>
        )}
      </footer>
    </article>
  );
}

export function LoopCards({ store, run }: PanelProps): VNode {
  const { loops, satellites } = run.constellation;
  const [board, timeMs] = [store.board.value, store.timeMs.value];
  const places = useLoopPlaces({ run, board, timeMs });
  return (
    <section
      class="loop-cards"
      aria-label="Loops"
      data-long-names={String(satellites.some(({ length }) => length > SHORT_NAME))}
      data-columns={loops.length > ONE_COLUMN_LOOPS ? 2 : 1}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
    >
      {loops.map(({ id }, index) => (
        <LoopCard
          key={id}
          id={id}
          place={places[index] ?? ""}
          status={loopStatusOf(id, board, run.scene, timeMs)}
          locked={board.clock.locked}
        />
      ))}
    </section>
  );
}
