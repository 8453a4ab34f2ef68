import type { VNode } from "preact";
import type { ActionInput } from "../../../shared/protocol/actions.ts";
import type { Store } from "../state/store.ts";
import { describeAction } from "../wording/describe-action.ts";
import { capitalised } from "../wording/quantities.ts";
import { Button } from "./button.tsx";
import { perform } from "./perform.ts";

interface ActionButtonProps {
  readonly store: Store;
  readonly request: ActionInput;
  /** Without one, the whole action is spelt out. */
  readonly text?: string;
  readonly class?: string;
}

export function ActionButton({ store, request, text, class: className }: ActionButtonProps): VNode {
  const full = capitalised(describeAction(request));
  return (
    <Button
      class={className}
      title={full}
      obstacle={store.whyNot("action")}
      // By the second click of a double one, another row's button may have moved under the pointer.
      onClick={({ detail }) => detail > 1 || perform(store, request)}
    >
      {text ?? full}
    </Button>
  );
}
