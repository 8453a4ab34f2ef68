import "./console.css";
import "../controls/controls.css";
import type { VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { Button } from "../controls/button.tsx";
import { Confirmation } from "../controls/confirm.tsx";
import type { PanelProps } from "../controls/panel.tsx";
import { StatusText } from "../controls/status-text.tsx";
import { ClockControls } from "../panels/clock/clock-controls.tsx";
import { ONE_COLUMN_LOOPS } from "../panels/loops/loop-cards.tsx";
import { Scrubber } from "../panels/replay/scrubber.tsx";
import { Briefing } from "../panels/scenario-list/briefing.tsx";
import { SignIn } from "../panels/sign-in/sign-in.tsx";
import { StatusBar } from "../panels/status-bar/status-bar.tsx";
import { Headline } from "../panels/wall/headline.tsx";
import { select, selected } from "../state/selection.ts";
import type { Store } from "../state/store.ts";
import { VIEWS, type View, viewOf } from "../state/url-state.ts";
import { VIEW_PANELS } from "./views.tsx";

/** So few cards leave most of their column to the log. */
const FEW_LOOPS = 2;
const TABS = (Object.keys(VIEWS) as View[]).filter((view) => view !== "wall");

function Tabs({ current }: { current: View }): VNode {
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

/** A view that throws would otherwise stand still, and go on showing all well under a running clock. */
function GuardedView({ view, ...props }: PanelProps & { view: View }): VNode {
  const [error, retry] = useErrorBoundary((cause) => console.error(cause));
  const Panels = VIEW_PANELS[view];
  if (!error) return <Panels {...props} />;
  return (
    <p class="empty whole" role="alert">
      <StatusText badge tone="alarm" text="This view has failed" /> {String(error)}{" "}
      <Button onClick={retry}>Try again</Button>
    </p>
  );
}

function Workspace({ view, ...props }: PanelProps & { view: View }): VNode {
  const { loops } = props.run.constellation;
  const { replay, scenario } = props.store.access.value.source;
  return (
    <>
      <div class="toolbar" hidden={view === "wall"}>
        <Tabs current={view} />
        {view !== "wall" && <ClockControls {...props} />}
      </div>
      {view === "wall" && <Headline {...props} />}
      {scenario && !replay && view !== "wall" && <Briefing {...props} scenario={scenario} />}
      {replay && view !== "wall" && <Scrubber {...props} {...replay} />}
      <main
        data-view={view}
        data-loops={loops.length <= FEW_LOOPS ? "few" : loops.length > ONE_COLUMN_LOOPS ? "many" : "some"}
      >
        <GuardedView key={view} view={view} {...props} />
      </main>
    </>
  );
}

export function Console({ store }: { store: Store }): VNode {
  const run = store.run.value;
  const view = viewOf(selected("view"));
  const refused = store.connection.value === "refused";
  return (
    <div class="console" data-stale={String(store.stale.value)} data-mode={run && store.mode.value}>
      <StatusBar store={store} run={refused ? undefined : run} />
      {run && !refused ? (
        <Workspace key={run} store={store} run={run} view={view} />
      ) : (
        <main>{refused ? <SignIn /> : <p class="empty">Waiting for the server…</p>}</main>
      )}
      <Confirmation store={store} />
    </div>
  );
}
