import "./shortcut-help.css";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { SHORTCUTS, shortcut } from "./shortcuts.ts";

export function ShortcutHelp(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  return (
    <>
      <button type="button" {...shortcut("help")} onClick={() => dialog.current?.showModal()}>
        Keys
      </button>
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
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </dialog>
    </>
  );
}
