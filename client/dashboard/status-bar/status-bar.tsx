import "./status-bar.css";
import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { isoTime } from "../../../shared/time/units.ts";
import type { Connection, Feed, Run } from "../feed/feed.ts";
import { ShortcutHelp } from "../keyboard/shortcut-help.tsx";
import { shortcut } from "../keyboard/shortcuts.ts";
import { StatusText } from "../theme/status-text.tsx";
import { toggleTheme } from "../theme/theme.ts";
import { dateTimeText, rateText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";
import { summariseLoad, summariseLoops } from "./summary.ts";

const CONNECTIONS: Record<Connection, Status> = {
  connecting: { text: "Connecting…", tone: "plain" },
  receiving: { text: "Connected", tone: "good" },
  silent: { text: "STALE: the server has stopped sending", tone: "alarm" },
  disconnected: { text: "STALE: no connection to the server. Retrying…", tone: "alarm" },
  incompatible: { text: "STALE: the server is of another version. Reload the page.", tone: "alarm" },
};

function RunStatus({ feed, run }: { feed: Feed; run: Run }): VNode {
  const { rate, paused, locked } = feed.clock.value;
  const time = isoTime(feed.timeMs.value);
  const load = summariseLoad(feed.frame.value);
  const mode = locked ? "Locked to UTC" : `${paused ? "Paused" : "Running"} at ${rateText(rate)}`;
  return (
    <>
      <span class="muted clipped" title={run.scene.description}>
        {run.scene.name}
      </span>
      <span class="now last-known">
        <time dateTime={time}>{dateTimeText(time)}</time> <span class="muted">UTC</span>
      </span>
      {feed.stale.value ? (
        <span class="muted">Last known state</span>
      ) : (
        <>
          <span class="mode" data-held={String(paused || locked)}>
            {mode}
          </span>
          <StatusText badge {...summariseLoops(run.constellation.loops, feed.board.value.occupancy)} />
          {load && <StatusText {...load} />}
        </>
      )}
    </>
  );
}

export function StatusBar({ feed }: { feed: Feed }): VNode {
  const run = feed.run.value;
  const connection = CONNECTIONS[feed.connection.value];
  useSignalEffect(() => {
    const name = feed.run.value?.scene.name;
    document.title = name ? `${feed.stale.value ? "STALE · " : ""}${name} · Loopkeeper` : "Loopkeeper";
  });
  return (
    <header class="status-bar">
      <h1>Loopkeeper</h1>
      {run && <RunStatus feed={feed} run={run} />}
      <span class="connection" role="status" aria-label="Connection">
        <StatusText badge={connection.tone === "alarm"} {...connection} />
      </span>
      <span class="tools">
        <button type="button" {...shortcut("theme")} onClick={toggleTheme}>
          Theme
        </button>
        <ShortcutHelp />
      </span>
    </header>
  );
}
