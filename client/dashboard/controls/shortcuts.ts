export const SHORTCUTS = {
  monitor: { key: "1", does: "Monitor the loops" },
  handover: { key: "2", does: "Look closely at a handover" },
  stations: { key: "3", does: "See the sky from a station" },
  routes: { key: "4", does: "Find routes, and list the services" },
  operate: { key: "5", does: "Deal with alarms, and command" },
  instruct: { key: "6", does: "Run scenarios, faults and replays" },
  events: { key: "7", does: "Read the event log" },
  wall: { key: "W", does: "Enter or leave wall mode" },
  acknowledge: { key: "A", does: "Acknowledge all alarms, where they are listed" },
  zoomIn: { key: "+", does: "Zoom the timeline in" },
  zoomOut: { key: "-", does: "Zoom the timeline out" },
  earlierGap: { key: ",", does: "Zoom to the gap or overlap before" },
  laterGap: { key: ".", does: "Zoom to the gap or overlap after" },
  now: { key: "0", does: "Bring the timeline back to now" },
  globe: { key: "G", does: "Switch between map, globe and inertial globe" },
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
    const { target } = event;
    // In a list, typing picks an option: "S2" must not step the clock and change the view.
    if (target instanceof HTMLElement && target.matches("select, input:not([type=checkbox], [type=range])")) {
      if (event.key === "Escape") target.blur();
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
