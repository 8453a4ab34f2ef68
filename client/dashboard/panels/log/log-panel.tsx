import "./log-panel.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../../controls/button.tsx";
import { Panel } from "../../controls/panel.tsx";
import { Select } from "../../controls/select.tsx";
import { shortcut } from "../../controls/shortcuts.ts";
import { useSize } from "../../controls/use-size.ts";
import type { LogEntry } from "../../state/entry-ring.ts";
import { type FilteredLog, LOG_LEVELS } from "../../state/filtered-log.ts";
import { select, selected, selectedOf } from "../../state/selection.ts";
import { numberText, timeOfDayText } from "../../wording/quantities.ts";
import { TONE_SIGNS } from "../../wording/states.ts";

const ROW_REM = 1.6;
const SPARE_ROWS = 4;
const LEVELS = Object.entries({ problems: "Problems", notable: "Notable", all: "All" });

function Row({ entry: { seq, time, tone, text, routine } }: { entry: LogEntry }): VNode {
  return (
    <li data-seq={seq} data-tone={tone} class={routine ? "muted" : undefined}>
      <time class="muted" dateTime={time}>
        <span class="date">{time?.slice(0, 10)} </span>
        {time && timeOfDayText(time)}
      </time>
      <span class="status" aria-hidden="true">
        {TONE_SIGNS[tone]}
      </span>
      <span class="text clipped" title={text}>
        {text}
      </span>
    </li>
  );
}

/** Newest first. Only the rows in view exist, and those being read stay put while new ones arrive. */
export function LogPanel({ log, children }: { log: FilteredLog; children?: VNode }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { heightPx, remPx } = useSize(scroller).value;
  const rowPx = Math.round(ROW_REM * remPx);
  const [show, text] = [selectedOf("show", LOG_LEVELS), selected("filter") ?? ""];
  useLayoutEffect(() => log.setFilter({ show, text }), [show, text]);
  const passed = log.passed.value;
  const filter = log.filter.value;
  /** Where the reader has scrolled to, and how many entries there had been by then. */
  const place = useSignal({ topPx: 0, passed, filter });
  const following = place.value.topPx === 0 || place.value.filter !== filter;
  const topPx = following
    ? 0
    : Math.min(
        place.value.topPx + (passed - place.value.passed) * rowPx,
        Math.max(0, log.shownCount * rowPx - heightPx),
      );
  const skip = Math.max(0, Math.floor(topPx / rowPx) - SPARE_ROWS);

  useLayoutEffect(() => {
    if (scroller.current && Math.abs(scroller.current.scrollTop - topPx) >= 1)
      scroller.current.scrollTop = topPx;
  }, [topPx]);

  const tools = (
    <>
      {children}
      {!following && <Button onClick={() => scroller.current?.scrollTo({ top: 0 })}>Back to newest</Button>}
      <span class="muted clipped">{numberText(log.shownCount)} shown</span>
      <Select
        aria-label="Events to show"
        value={show}
        options={LEVELS}
        onChoose={(show) => select({ show })}
      />
      <input
        type="search"
        {...shortcut("filter")}
        aria-label="Filter the events"
        placeholder="Filter"
        value={text}
        onInput={({ currentTarget }) => select({ filter: currentTarget.value || undefined })}
      />
    </>
  );

  return (
    <Panel title="Events" area="log" tools={tools}>
      <div
        ref={scroller}
        class="scroller"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onScroll={({ currentTarget }) => {
          place.value = { topPx: currentTarget.scrollTop, passed, filter };
        }}
      >
        {log.shownCount === 0 && <p class="empty">No events to show.</p>}
        <ol
          style={{
            height: `${log.shownCount * rowPx}px`,
            paddingTop: `${skip * rowPx}px`,
            gridAutoRows: `${rowPx}px`,
          }}
        >
          {log.newest(skip, Math.ceil(heightPx / rowPx) + 2 * SPARE_ROWS).map((entry, row) => (
            // At a high rate every row is new in every frame, and filling one anew costs less than making one.
            <Row key={following ? row : entry.index} entry={entry} />
          ))}
        </ol>
      </div>
    </Panel>
  );
}
