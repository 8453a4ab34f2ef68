import "./shortcut-help.css";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Button } from "../../controls/button.tsx";
import { SHORTCUTS } from "../../controls/shortcuts.ts";

export function ShortcutHelp(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  return (
    <>
      <Button shortcut="help" onClick={() => dialog.current?.showModal()}>
        Keys
      </Button>
      <dialog ref={dialog} class="dialog shortcut-help" aria-label="Keyboard shortcuts">
        <h2>Keyboard shortcuts</h2>
        <dl>
          {Object.values(SHORTCUTS).map(({ key, does }) => (
            <div key={key}>
              <dt>
                <kbd>{key}</kbd>
              </dt>
              <dd>{does}</dd>
            </div>
          ))}
        </dl>
        <Button onClick={() => dialog.current?.close()}>Close</Button>
      </dialog>
    </>
  );
}
