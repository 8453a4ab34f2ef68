import "./status-bar.css";
import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { wantsAttention } from "../../../../shared/protocol/alarms.ts";
import type { LoadedScene } from "../../../../shared/protocol/targets.ts";
import { isoTime } from "../../../../shared/time/units.ts";
import { Button } from "../../controls/button.tsx";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { token } from "../../state/identity.ts";
import { select, selected } from "../../state/selection.ts";
import type { ConnectionState, Mode, Store } from "../../state/store.ts";
import { toggleTheme } from "../../state/theme.ts";
import { dateTimeText, rateText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";
import { STANDSTILL, summariseAlarms, summariseLoad, summariseLoops } from "../../wording/summaries.ts";
import { ShortcutHelp } from "./shortcut-help.tsx";
import { SoundButton } from "./sound-button.tsx";

const CONNECTIONS: Record<ConnectionState, Status> = {
  connecting: { text: "Connecting…", tone: "plain" },
  receiving: { text: "Connected", tone: "good" },
  silent: { text: "STALE: the server has stopped sending", tone: "alarm" },
  disconnected: { text: "STALE: no connection to the server. Retrying…", tone: "alarm" },
  incompatible: { text: "STALE: the server is of another version. Reload the page.", tone: "alarm" },
  failed: { text: "STALE: the page could not read what the server sent. Reload it.", tone: "alarm" },
  refused: { text: "Not signed in", tone: "caution" },
};

const MODES: Record<Mode, { name: string; meaning: string }> = {
  live: { name: "LIVE", meaning: "The clock follows UTC, and every device is real" },
  mixed: { name: "PARTLY SIMULATED", meaning: "The clock follows UTC, but some devices are simulated" },
  simulated: { name: "SIMULATED", meaning: "The clock follows UTC, but no device is real" },
  rehearsal: { name: "REHEARSAL", meaning: "Simulated time" },
  replay: { name: "REPLAY", meaning: "A recording: none of this is happening now" },
};

function Summary({ store, run }: PanelProps): VNode {
  const board = store.board.value;
  const { alarms } = board;
  const { text, tone, evidence } = summariseLoops(run.constellation.loops, board);
  return (
    <>
      <span class="loops" role="status" aria-label="Loops lit">
        <StatusText badge tone={tone} text={text} />
      </span>
      <span class="evidence clipped" title={evidence}>
        {evidence}
      </span>
      <Button
        class="alarm-count"
        data-unseen={String(alarms.some(wantsAttention))}
        title="Show the alarms"
        onClick={() => select({ view: "operate" })}
      >
        <span role="status">
          <StatusText badge {...summariseAlarms(alarms)} />
        </span>
      </Button>
    </>
  );
}

function RunStatus({ store, run, wall }: PanelProps & { wall: boolean }): VNode {
  const { rate, paused, locked } = store.clock.value;
  const time = isoTime(store.timeMs.value);
  const load = summariseLoad(store.frame.value);
  const { scenario } = store.access.value.source;
  const over = scenario && store.mode.value !== "replay" && store.timeMs.value >= scenario.endMs;
  const pace =
    over && paused
      ? "Scenario over"
      : locked
        ? "Locked to UTC"
        : `${paused ? "Paused" : "Running"} at ${rateText(rate)}`;
  return (
    <>
      <span class="mode" title={MODES[store.mode.value].meaning}>
        {MODES[store.mode.value].name}
      </span>
      <span class="name muted clipped" title={scenario?.description ?? run.scene.description}>
        {scenario?.name ?? run.scene.name}
      </span>
      <span class="now last-known">
        <time dateTime={time}>{dateTimeText(time)}</time> <span class="muted">UTC</span>
      </span>
      {store.stale.value ? (
        <span class="muted">Last known state</span>
      ) : (
        <>
          {store.standstill.value ? (
            <StatusText badge {...STANDSTILL} />
          ) : (
            <span class="pace" data-held={String(paused)}>
              {pace}
            </span>
          )}
          {!wall && <Summary store={store} run={run} />}
          {load && <StatusText {...load} />}
        </>
      )}
    </>
  );
}

export function StatusBar({ store, run }: { store: Store; run?: LoadedScene }): VNode {
  const wall = selected("view") === "wall";
  const connection = CONNECTIONS[store.connection.value];
  const { user } = store.access.value;
  useSignalEffect(() => {
    const name = store.run.value?.scene.name;
    const alarms = store.alarms.value;
    const news = store.stale.value ? "STALE" : alarms.length > 0 && summariseAlarms(alarms).text;
    document.title = [name && news, name, "Loopkeeper"].filter(Boolean).join(" · ");
  });
  return (
    <header class="status-bar">
      <h1 class={run && "unseen"}>Loopkeeper</h1>
      {run && <RunStatus store={store} run={run} wall={wall} />}
      <span class="connection" role="status" aria-label="Connection">
        <StatusText badge={connection.tone === "alarm"} {...connection} />
      </span>
      <span class="buttons">
        {run && token.value && (
          <Button
            title={`Signed in as ${user.name}, ${user.role}`}
            onClick={() => {
              token.value = "";
            }}
          >
            Sign out
          </Button>
        )}
        <SoundButton store={store} />
        <Button shortcut="wall" onClick={() => select({ view: wall ? "monitor" : "wall" })}>
          {wall ? "Leave wall" : "Wall"}
        </Button>
        <Button shortcut="theme" onClick={toggleTheme}>
          Theme
        </Button>
        <ShortcutHelp />
      </span>
    </header>
  );
}
