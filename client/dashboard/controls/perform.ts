import { signal } from "@preact/signals";
import type { ActionInput } from "../../../shared/protocol/actions.ts";
import { operatorName } from "../state/identity.ts";
import type { Store } from "../state/store.ts";
import { describeAction } from "../wording/describe-action.ts";
import { capitalised, durationText, instantText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";
import { confirmed } from "./confirm.tsx";

const ON_ALARMS = ["acknowledge", "shelve", "unshelve", "clear"];

/** What came of this page's last action, from whichever panel it was made. */
const lastAction = signal<(Status & { revision: number; onAlarm: boolean }) | undefined>(undefined);

/** The outcome of the last action if it is of the sort asked for, and no jump has come since. */
export function lastOutcome(store: Store, onAlarm: boolean): Status | undefined {
  const last = lastAction.value;
  return last?.revision === store.revision.value && last.onAlarm === onAlarm ? last : undefined;
}

/** Carries out an operator's action. One that would darken a loop has to be confirmed first. */
export async function perform(store: Store, request: ActionInput): Promise<void> {
  const revision = store.revision.peek();
  const onAlarm = ON_ALARMS.includes(request.action);
  const report = (tone: Status["tone"], text: string): void => {
    lastAction.value = { tone, text, revision, onAlarm };
  };
  const asked = capitalised(describeAction(request));
  const refuse = (error: string): void => report("caution", `${asked}: not done. ${error}`);
  const by = operatorName.peek().trim();
  const body = by ? { ...request, by } : request;
  lastAction.value = undefined;

  if (!onAlarm) {
    const preview = await store.ask("preview", body);
    if (!preview.ok) return refuse(preview.error);
    // The page's own time is a frame or more behind.
    const nowMs = preview.result.timeMs;
    const warnings = preview.result.darkens.map(({ loop, fromMs }) =>
      fromMs <= nowMs
        ? `${loop} will go dark at once.`
        : `${loop} will go dark in ${durationText(fromMs - nowMs)}, at ${instantText(fromMs)}.`,
    );
    const question = {
      title: `${asked}?`,
      text: "This leaves a loop without a transmitter.",
      warnings,
      proceed: asked,
    };
    if (warnings.length > 0 && !(await confirmed(question))) return report("plain", `${asked}: cancelled.`);
  }
  if (store.revision.peek() !== revision) return refuse("The run changed meanwhile.");
  const reply = await store.ask("action", body);
  if (!reply.ok) return refuse(reply.error);
  report(reply.result.stored === false ? "caution" : "good", reply.result.done);
}
