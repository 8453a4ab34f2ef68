import "./loop-cards.css";
import type { VNode } from "preact";
import type { Loop } from "../../../../shared/orbit/constellation.ts";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { capitalised, countdownText, latitudeText, longitudeText } from "../../wording/quantities.ts";
import { LOOP_TONES } from "../../wording/states.ts";
import { type LoopStatus, loopStatusOf } from "./loop-status.ts";

/** More loops than this go in two columns. */
export const ONE_COLUMN_LOOPS = 4;

const SHORT_NAME = 10;

/** A narrow card has room for one word above the planned holder. */
const BRIEFLY: Record<string, string> = { "not connected": "silent", "payload fault": "fault" };

function LoopCard({ loop, status }: { loop: Loop; status: LoopStatus }): VNode {
  const { state, next, lastHandover, remainingMs } = status;
  const observed = status.observed.join(" + ") || (state === "dark" ? "none" : "?");
  const caution = status.obstacle ?? (status.offPlan && "off plan");
  return (
    <article class="loop-card" aria-label={`Loop ${loop.id}`} data-tone={LOOP_TONES[state]}>
      <header>
        <h3 class="clipped">{loop.id}</h3>
        <span class="place muted clipped">
          {latitudeText(loop.apexLatDeg)} {longitudeText(loop.apexLonDeg)}
        </span>
        <StatusText badge tone={LOOP_TONES[state]} text={state.toUpperCase()} />
      </header>
      <dl class="holders">
        <div>
          <dt>Observed</dt>
          <dd class="observed">{observed}</dd>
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
          <dt>{status.held ? <StatusText tone="caution" text="Held, at most" /> : "Handover in"}</dt>
          <dd>{remainingMs === undefined ? "–" : countdownText(remainingMs)}</dd>
        </div>
      </dl>
      <progress value={status.progress} aria-label="Share of the planned hold that has passed" />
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
  return (
    <section
      class="loop-cards"
      aria-label="Loops"
      data-long-names={String(satellites.some(({ length }) => length > SHORT_NAME))}
      data-columns={loops.length > ONE_COLUMN_LOOPS ? 2 : 1}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
    >
      {loops.map((loop) => (
        <LoopCard
          key={loop.id}
          loop={loop}
          status={loopStatusOf(loop.id, store.board.value, run.scene, store.timeMs.value)}
        />
      ))}
    </section>
  );
}
