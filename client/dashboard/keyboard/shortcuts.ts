export const SHORTCUTS = {
  pause: { key: "P", does: "Pause or resume" },
  step: { key: "S", does: "Pause, and run one tick" },
  skip: { key: "N", does: "Skip to just before the next handover; again, to the handover" },
  slower: { key: "[", does: "Run slower" },
  faster: { key: "]", does: "Run faster" },
  jump: { key: "J", does: "Type a time to jump to" },
  filter: { key: "/", does: "Filter the events" },
  theme: { key: "T", does: "Switch between the dark and the light theme" },
  help: { key: "?", does: "List the keyboard shortcuts" },
} as const;

/** The attributes that give a control its key. The key does what a click does, so nothing when disabled. */
export function shortcut(name: keyof typeof SHORTCUTS): { "aria-keyshortcuts": string; title: string } {
  const { key, does } = SHORTCUTS[name];
  return { "aria-keyshortcuts": key, title: `${does} (${key})` };
}

export function listenForShortcuts(): void {
  document.addEventListener("keydown", (event) => {
    // Many layouts type brackets with AltGr, which Windows reports as Ctrl and Alt.
    const chord = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (chord || event.repeat || document.querySelector("dialog[open]")) return;
    if (event.target instanceof HTMLInputElement && event.target.type !== "checkbox") {
      if (event.key === "Escape") event.target.blur();
      return;
    }
    const control = document.querySelector<HTMLElement>(
      `[aria-keyshortcuts="${CSS.escape(event.key.toUpperCase())}"]`,
    );
    if (!control) return;
    event.preventDefault();
    if (control instanceof HTMLInputElement) control.focus();
    else control.click();
  });
}
