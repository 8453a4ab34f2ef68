import type { ComponentChildren, VNode } from "preact";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import type { Store } from "../state/store.ts";

/** What every view hands to its panels. */
export interface PanelProps {
  readonly store: Store;
  readonly run: LoadedScene;
}

interface PanelFrameProps {
  readonly title: string;
  /** Its class, and its area in the view's grid. */
  readonly area: string;
  /** A string is shown as a quiet remark. */
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Panel({ title, area, tools, children }: PanelFrameProps): VNode {
  return (
    <section class={`panel ${area}`} style={{ "--area": area }} aria-label={title}>
      <header>
        <h2 class="clipped" title={title}>
          {title}
        </h2>
        {typeof tools === "string" ? <span class="muted">{tools}</span> : tools}
      </header>
      {children}
    </section>
  );
}
