import "./alarms.css";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ALARM_KINDS } from "../../../shared/protocol/alarm-kinds.ts";
import type { Alarm } from "../../../shared/protocol/alarms.ts";
import { ActionButton } from "../actions/action-button.tsx";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { describeAction } from "../wording/describe-action.ts";
import { timeOfDayText } from "../wording/quantities.ts";
import { alarmTitle, SEVERITY_TONES } from "../wording/states.ts";
import { chosenAlarm } from "./alarms-panel.tsx";
import { remediesOf } from "./remedies.ts";

const SHELF_LIVES_S = { "10 min": 600, "1 h": 3600, "8 h": 28_800, "24 h": 86_400 };

function Handling({ desk, alarm }: { desk: Desk; alarm: Alarm }): VNode {
  const [forS, setForS] = useState(3600);
  const { id: target, active, acknowledged, shelvedUntil } = alarm;
  return (
    <footer class="buttons">
      {!acknowledged && (
        <ActionButton
          desk={desk}
          class="primary"
          text="Acknowledge"
          request={{ action: "acknowledge", target }}
        />
      )}
      {!active && <ActionButton desk={desk} text="Clear" request={{ action: "clear", target }} />}
      {shelvedUntil === null ? (
        <>
          <ActionButton desk={desk} text="Shelve for" request={{ action: "shelve", target, forS }} />
          <select
            aria-label="How long to shelve it"
            value={forS}
            onChange={({ currentTarget }) => setForS(Number(currentTarget.value))}
          >
            {Object.entries(SHELF_LIVES_S).map(([text, lifeS]) => (
              <option key={text} value={lifeS}>
                {text}
              </option>
            ))}
          </select>
        </>
      ) : (
        <>
          <ActionButton desk={desk} text="Unshelve" request={{ action: "unshelve", target }} />
          <span class="muted">Shelved until {timeOfDayText(shelvedUntil)}</span>
        </>
      )}
    </footer>
  );
}

export function ProcedurePanel(desk: Desk): VNode {
  const { feed, run } = desk;
  const alarm = chosenAlarm(feed.alarms.value);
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
          {remediesOf(alarm, feed.board.value, run).map((request) => (
            <ActionButton key={describeAction(request)} desk={desk} request={request} />
          ))}
        </p>
      </div>
      <Handling desk={desk} alarm={alarm} />
    </Panel>
  );
}
