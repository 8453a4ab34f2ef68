import type { VNode } from "preact";
import { VIEWS, type View } from "../address/address.ts";
import { select } from "../address/selection.ts";
import { shortcut } from "../keyboard/shortcuts.ts";

const TABS = (Object.keys(VIEWS) as View[]).filter((view) => view !== "wall");

export function Tabs({ current }: { current: View }): VNode {
  return (
    <nav class="tabs" aria-label="Views">
      {TABS.map((view) => (
        <button
          key={view}
          type="button"
          {...shortcut(view)}
          aria-current={view === current ? "page" : undefined}
          onClick={() => select({ view })}
        >
          {VIEWS[view]}
        </button>
      ))}
    </nav>
  );
}
