import type { VNode } from "preact";
import { type Alarm, wantsAttention } from "../../../shared/protocol/alarms.ts";
import { whyNot } from "../access/permission.ts";
import { ActionButton } from "../actions/action-button.tsx";
import { lastAction, perform } from "../actions/perform.ts";
import { select, selected } from "../address/selection.ts";
import { Outcome } from "../controls/outcome.tsx";
import { type Column, RowButton, Table } from "../controls/table.tsx";
import type { Desk } from "../feed/desk.ts";
import { shortcut } from "../keyboard/shortcuts.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { dateTimeText, timeOfDayText } from "../wording/quantities.ts";
import { alarmTitle, SEVERITY_TONES } from "../wording/states.ts";
import { ranked } from "./ranking.ts";

/** The alarm whose procedure is shown: the one in the URL, or else the worst. */
export function chosenAlarm(alarms: readonly Alarm[]): Alarm | undefined {
  return alarms.find(({ id }) => id === selected("alarm")) ?? ranked(alarms)[0];
}

/** `brief` is for a corner of another view, from which an alarm leads to its procedure. */
export function AlarmsPanel({ brief, ...desk }: Desk & { brief?: boolean }): VNode {
  const { feed } = desk;
  const alarms = ranked(feed.alarms.value);
  const chosen = brief ? undefined : chosenAlarm(alarms);
  const last = lastAction.value;
  const columns: (Column<Alarm> | false | undefined)[] = [
    {
      head: "Severity",
      width: 6,
      cell: ({ severity, active }) => (
        <StatusText tone={active ? SEVERITY_TONES[severity] : "plain"} text={active ? severity : "cleared"} />
      ),
    },
    {
      head: "Alarm",
      cell: (alarm) => (
        <RowButton
          text={`${alarm.target}: ${alarmTitle(alarm.kind)}`}
          pressed={alarm === chosen}
          onClick={() => select({ view: "operate", alarm: alarm.id })}
        />
      ),
    },
    !brief && {
      head: "Raised",
      width: 5,
      cell: ({ raised }) => <time title={dateTimeText(raised)}>{timeOfDayText(raised)}</time>,
    },
    {
      head: "State",
      width: brief ? 7.4 : 8.4,
      number: true,
      cell: (alarm) => {
        if (!wantsAttention(alarm))
          return <span class="muted">{alarm.shelvedUntil === null ? "acknowledged" : "shelved"}</span>;
        return brief ? (
          <strong>NEW</strong>
        ) : (
          <ActionButton
            desk={desk}
            class="primary"
            text="Acknowledge"
            request={{ action: "acknowledge", target: alarm.id }}
          />
        );
      },
    },
  ];
  const tools = (
    <button
      type="button"
      {...shortcut("acknowledge")}
      disabled={whyNot(feed, "action") !== undefined || alarms.every(({ acknowledged }) => acknowledged)}
      onClick={() => perform(desk, { action: "acknowledge", target: "all" })}
    >
      Acknowledge all
    </button>
  );
  return (
    <Panel title="Alarms" area="alarms" tools={tools}>
      <Table
        label="Alarms"
        columns={columns.filter((column) => typeof column === "object")}
        rows={alarms}
        keyOf={({ id }) => id}
        empty="No alarms."
      />
      <Outcome
        status={last?.onAlarm && last.tone !== "good" && last.era === feed.era.value ? last : undefined}
      />
    </Panel>
  );
}
