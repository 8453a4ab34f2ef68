import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Store } from "../state/store.ts";
import { Button } from "./button.tsx";
import { StatusText } from "./status-text.tsx";

export interface ConfirmPrompt {
  readonly title: string;
  readonly text: string;
  readonly warnings?: readonly string[];
  /** The text of the button that goes ahead. */
  readonly proceed: string;
}

const open = signal<(ConfirmPrompt & { settle(confirmed: boolean): void }) | undefined>(undefined);

/** Resolves with whether the user chose to go ahead. */
export function confirmed(question: ConfirmPrompt): Promise<boolean> {
  open.peek()?.settle(false);
  return new Promise((resolve) => {
    const settle = (answer: boolean): void => {
      open.value = undefined;
      resolve(answer);
    };
    open.value = { ...question, settle };
  });
}

export function Confirmation({ store }: { store: Store }): VNode | null {
  const dialog = useRef<HTMLDialogElement>(null);
  const question = open.value;
  useLayoutEffect(() => dialog.current?.showModal(), [question]);
  // A jump or another run cancels the question, since the answer would apply to a different situation.
  useLayoutEffect(() => open.peek()?.settle(false), [store.revision.value]);
  if (!question) return null;
  return (
    <dialog
      ref={dialog}
      class="dialog confirmation"
      aria-label={question.title}
      onCancel={() => question.settle(false)}
    >
      <h2>{question.title}</h2>
      <p>{question.text}</p>
      {question.warnings?.map((text) => (
        <p key={text}>
          <StatusText tone="alarm" text={text} />
        </p>
      ))}
      <footer>
        <Button onClick={() => question.settle(false)}>Cancel</Button>
        <Button class="danger" disabled={store.stale.value} onClick={() => question.settle(true)}>
          {question.proceed}
        </Button>
      </footer>
    </dialog>
  );
}
