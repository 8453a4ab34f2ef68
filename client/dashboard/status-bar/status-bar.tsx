import "./status-bar.css";
import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { wantsAttention } from "../../../shared/protocol/alarms.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { token } from "../access/identity.ts";
import { select } from "../address/selection.ts";
import { summariseAlarms } from "../alarms/ranking.ts";
import { SoundButton } from "../alarms/sound-button.tsx";
import type { Connection, Feed, Mode, Run } from "../feed/feed.ts";
import { ShortcutHelp } from "../keyboard/shortcut-help.tsx";
import { shortcut } from "../keyboard/shortcuts.ts";
import { StatusText } from "../theme/status-text.tsx";
import { toggleTheme } from "../theme/theme.ts";
import { dateTimeText, rateText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";
import { STANDSTILL, summariseLoad, summariseLoops } from "./summary.ts";

const CONNECTIONS: Record<Connection, Status> = {
  connecting: { text: "Connecting…", tone: "plain" },
  receiving: { text: "Connected", tone: "good" },
  silent: { text: "STALE: the server has stopped sending", tone: "alarm" },
  disconnected: { text: "STALE: no connection to the server. Retrying…", tone: "alarm" },
  incompatible: { text: "STALE: the server is of another version. Reload the page.", tone: "alarm" },
  failed: { text: "STALE: the page could not read what the server sent. Reload it.", tone: "alarm" },
  refused: { text: "Not signed in", tone: "caution" },
};

const MODES: Record<Mode, string> = {
  live: "The clock follows UTC",
  rehearsal: "Simulated time",
  replay: "A recording: none of this is happening now",
};

function Summary({ feed, run }: { feed: Feed; run: Run }): VNode {
  const { alarms, occupancy } = feed.board.value;
  return (
    <>
      <span class="loops" role="status" aria-label="Loops lit">
        <StatusText badge {...summariseLoops(run.constellation.loops, occupancy)} />
      </span>
      <button
        type="button"
        class="alarm-count"
        data-unseen={String(alarms.some(wantsAttention))}
        title="Show the alarms"
        onClick={() => select({ view: "operate" })}
      >
        <span role="status">
          <StatusText badge {...summariseAlarms(alarms)} />
        </span>
      </button>
    </>
  );
}

function RunStatus({ feed, run, wall }: { feed: Feed; run: Run; wall: boolean }): VNode {
  const { rate, paused, locked } = feed.clock.value;
  const time = isoTime(feed.timeMs.value);
  const load = summariseLoad(feed.frame.value);
  const { scenario } = feed.access.value.source;
  const over = scenario && feed.mode.value !== "replay" && feed.timeMs.value >= scenario.endMs;
  const pace =
    over && paused
      ? "Scenario over"
      : locked
        ? "Locked to UTC"
        : `${paused ? "Paused" : "Running"} at ${rateText(rate)}`;
  return (
    <>
      <span class="mode" title={MODES[feed.mode.value]}>
        {feed.mode.value.toUpperCase()}
      </span>
      <span class="name muted clipped" title={scenario?.description ?? run.scene.description}>
        {scenario?.name ?? run.scene.name}
      </span>
      <span class="now last-known">
        <time dateTime={time}>{dateTimeText(time)}</time> <span class="muted">UTC</span>
      </span>
      {feed.stale.value ? (
        <span class="muted">Last known state</span>
      ) : (
        <>
          {feed.standstill.value ? (
            <StatusText badge {...STANDSTILL} />
          ) : (
            <span class="pace" data-held={String(paused)}>
              {pace}
            </span>
          )}
          {!wall && <Summary feed={feed} run={run} />}
          {load && <StatusText {...load} />}
        </>
      )}
    </>
  );
}

export function StatusBar({ feed, run, wall }: { feed: Feed; run: Run | undefined; wall: boolean }): VNode {
  const connection = CONNECTIONS[feed.connection.value];
  const { user } = feed.access.value;
  useSignalEffect(() => {
    const name = feed.run.value?.scene.name;
    const alarms = feed.alarms.value;
    const news = feed.stale.value ? "STALE" : alarms.length > 0 && summariseAlarms(alarms).text;
    document.title = [name && news, name, "Loopkeeper"].filter(Boolean).join(" · ");
  });
  return (
    <header class="status-bar">
      <h1 class={run && "unseen"}>Loopkeeper</h1>
      {run && <RunStatus feed={feed} run={run} wall={wall} />}
      <span class="connection" role="status" aria-label="Connection">
        <StatusText badge={connection.tone === "alarm"} {...connection} />
      </span>
      <span class="buttons">
        {run && token.value && (
          <button
            type="button"
            title={`Signed in as ${user.name}, ${user.role}`}
            onClick={() => {
              token.value = "";
            }}
          >
            Sign out
          </button>
        )}
        <SoundButton feed={feed} />
        <button
          type="button"
          {...shortcut("wall")}
          onClick={() => select({ view: wall ? "monitor" : "wall" })}
        >
          {wall ? "Leave wall" : "Wall"}
        </button>
        <button type="button" {...shortcut("theme")} onClick={toggleTheme}>
          Theme
        </button>
        <ShortcutHelp />
      </span>
    </header>
  );
}
