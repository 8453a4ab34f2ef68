import type { VNode } from "preact";
import { Button } from "../controls/button.tsx";
import { select } from "../state/selection.ts";
import { VIEWS, type View } from "../state/url-state.ts";

const TABS = (Object.keys(VIEWS) as View[]).filter((view) => view !== "wall");

export function Tabs({ current }: { current: View }): VNode {
  return (
    <nav class="tabs" aria-label="Views">
      {TABS.map((view) => (
        <Button
          key={view}
          shortcut={view}
          aria-current={view === current ? "page" : undefined}
          onClick={() => select({ view })}
        >
          {VIEWS[view]}
        </Button>
      ))}
    </nav>
  );
}
