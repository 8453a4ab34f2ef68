import "./alarms.css";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ALARM_KINDS } from "../../../../shared/protocol/alarm-kinds.ts";
import type { Alarm } from "../../../../shared/protocol/alarms.ts";
import { ActionButton } from "../../controls/action-button.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { Select } from "../../controls/select.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import type { Store } from "../../state/store.ts";
import { describeAction } from "../../wording/describe-action.ts";
import { timeOfDayText } from "../../wording/quantities.ts";
import { alarmTitle, SEVERITY_TONES } from "../../wording/states.ts";
import { AcknowledgeButton, chosenAlarm } from "./alarms-panel.tsx";
import { remediesOf } from "./remedies.ts";

const SHELVE_DURATIONS_S = Object.entries({ 600: "10 min", 3600: "1 h", 28800: "8 h", 86400: "24 h" });

function AlarmButtons({ store, alarm }: { store: Store; alarm: Alarm }): VNode {
  const [forS, setForS] = useState(3600);
  const { id: target, active, acknowledged, shelvedUntil } = alarm;
  return (
    <footer class="buttons">
      {!acknowledged && <AcknowledgeButton store={store} target={target} />}
      {!active && <ActionButton store={store} text="Clear" request={{ action: "clear", target }} />}
      {shelvedUntil === null ? (
        <>
          <ActionButton store={store} text="Shelve for" request={{ action: "shelve", target, forS }} />
          <Select
            aria-label="How long to shelve it"
            value={forS}
            options={SHELVE_DURATIONS_S}
            onChoose={(text) => setForS(Number(text))}
          />
        </>
      ) : (
        <>
          <ActionButton store={store} text="Unshelve" request={{ action: "unshelve", target }} />
          <span class="muted">Shelved until {timeOfDayText(shelvedUntil)}</span>
        </>
      )}
    </footer>
  );
}

export function ProcedurePanel({ store, run }: PanelProps): VNode {
  const alarm = chosenAlarm(store.alarms.value);
  if (!alarm) {
    return (
      <Panel title="Procedure" area="procedure">
        <p class="empty">An alarm's procedure is shown here.</p>
      </Panel>
    );
  }
  const { meaning, steps = [] } = ALARM_KINDS[alarm.kind] ?? {};
  return (
    <Panel
      title="Procedure"
      area="procedure"
      tools={
        <span class="muted clipped">
          {alarm.target}: {alarmTitle(alarm.kind)}
        </span>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="steps" tabIndex={0}>
        <p>
          <StatusText
            tone={alarm.active ? SEVERITY_TONES[alarm.severity] : "plain"}
            text={alarm.active ? alarm.message : `The cause has gone. It was: ${alarm.message}`}
          />
        </p>
        <p class="muted">{meaning}</p>
        <ol>
          {steps.map((step) => (
            <li key={step}>{step}</li>
          ))}
        </ol>
        <p class="buttons">
          {remediesOf(alarm, store.board.value, run, store.timeMs.peek()).map((request) => (
            <ActionButton key={describeAction(request)} store={store} request={request} />
          ))}
        </p>
      </div>
      <AlarmButtons store={store} alarm={alarm} />
    </Panel>
  );
}
