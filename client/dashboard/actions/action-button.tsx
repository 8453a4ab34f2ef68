import type { VNode } from "preact";
import type { ActionInput } from "../../../shared/protocol/actions.ts";
import { whyNot } from "../access/permission.ts";
import type { Desk } from "../feed/desk.ts";
import { describeAction } from "../wording/describe-action.ts";
import { capitalised } from "../wording/quantities.ts";
import { perform } from "./perform.ts";

interface ActionButtonProps {
  readonly desk: Desk;
  readonly request: ActionInput;
  /** Without one, the whole action is spelt out. */
  readonly text?: string;
  readonly class?: string;
}

export function ActionButton({ desk, request, text, class: className }: ActionButtonProps): VNode {
  const obstacle = whyNot(desk.feed, "action");
  const full = capitalised(describeAction(request));
  return (
    <button
      type="button"
      class={className}
      title={obstacle ?? full}
      disabled={obstacle !== undefined}
      // By the second click of a double one, another row's button may have moved under the pointer.
      onClick={({ detail }) => detail > 1 || perform(desk, request)}
    >
      {text ?? full}
    </button>
  );
}
