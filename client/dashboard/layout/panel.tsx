import type { ComponentChildren, VNode } from "preact";

interface PanelProps {
  readonly title: string;
  /** Its class, and its area in the view's grid. */
  readonly area: string;
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Panel({ title, area, tools, children }: PanelProps): VNode {
  return (
    <section class={`panel ${area}`} style={{ "--area": area }} aria-label={title}>
      <header>
        <h2 class="clipped" title={title}>
          {title}
        </h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
