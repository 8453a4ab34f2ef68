import type { VNode } from "preact";
import { type Alarm, wantsAttention } from "../../../../shared/protocol/alarms.ts";
import { ActionButton } from "../../controls/action-button.tsx";
import { Button } from "../../controls/button.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { lastOutcome, perform } from "../../controls/perform.ts";
import { Outcome, StatusText } from "../../controls/status-text.tsx";
import { type Column, RowButton, Table } from "../../controls/table.tsx";
import { selected } from "../../state/selection.ts";
import type { Store } from "../../state/store.ts";
import { dateTimeText, timeOfDayText } from "../../wording/quantities.ts";
import { alarmTitle, SEVERITY_TONES } from "../../wording/states.ts";
import { ranked } from "./ranking.ts";

/** The alarm whose procedure is shown: the one in the URL, or else the worst. */
export function chosenAlarm(alarms: readonly Alarm[]): Alarm | undefined {
  return alarms.find(({ id }) => id === selected("alarm")) ?? ranked(alarms)[0];
}

export function AcknowledgeButton({ store, target }: { store: Store; target: string }): VNode {
  const request = { action: "acknowledge", target } as const;
  return <ActionButton store={store} class="primary" text="Acknowledge" request={request} />;
}

/** `brief` is for a corner of another view, from which an alarm leads to its procedure. */
export function AlarmsPanel({ brief, store }: PanelProps & { brief?: boolean }): VNode {
  const alarms = ranked(store.alarms.value);
  const chosen = brief ? undefined : chosenAlarm(alarms);
  const last = lastOutcome(store, true);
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
          selects={{ view: "operate", alarm: alarm.id }}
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
        return brief ? <strong>NEW</strong> : <AcknowledgeButton store={store} target={alarm.id} />;
      },
    },
  ];
  const tools = (
    <Button
      shortcut="acknowledge"
      disabled={store.whyNot("action") !== undefined || alarms.every(({ acknowledged }) => acknowledged)}
      onClick={() => perform(store, { action: "acknowledge", target: "all" })}
    >
      Acknowledge all
    </Button>
  );
  return (
    <Panel title="Alarms" area="alarms" tools={tools}>
      <Table
        label="Alarms"
        columns={columns.filter((column) => typeof column === "object")}
        rows={alarms}
        keyBy="id"
        empty="No alarms."
      />
      <Outcome status={last?.tone === "good" ? undefined : last} />
    </Panel>
  );
}
