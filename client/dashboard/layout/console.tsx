import "./console.css";
import "../controls/controls.css";
import type { VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { SignIn } from "../access/sign-in.tsx";
import { type View, viewOf } from "../address/address.ts";
import { selected } from "../address/selection.ts";
import { ClockControls } from "../clock/clock-controls.tsx";
import { Confirmation } from "../controls/confirm.tsx";
import type { Ask } from "../feed/connect.ts";
import type { Desk } from "../feed/desk.ts";
import type { Feed } from "../feed/feed.ts";
import { ONE_COLUMN_LOOPS } from "../loops/loop-cards.tsx";
import { Scrubber } from "../replay/scrubber.tsx";
import { Briefing } from "../scenarios/briefing.tsx";
import { StatusBar } from "../status-bar/status-bar.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { VIEW_PANELS } from "../views/views.tsx";
import { Headline } from "../wall/headline.tsx";
import { Tabs } from "./tabs.tsx";

/** So few cards leave most of their column to the log. */
const FEW_LOOPS = 2;

/** A view that throws would otherwise stand still, and go on showing all well under a running clock. */
function GuardedView({ view, ...desk }: Desk & { view: View }): VNode {
  const [error, retry] = useErrorBoundary((cause) => console.error(cause));
  const Panels = VIEW_PANELS[view];
  if (!error) return <Panels {...desk} />;
  return (
    <p class="empty whole" role="alert">
      <StatusText badge tone="alarm" text="This view has failed" /> {String(error)}{" "}
      <button type="button" onClick={retry}>
        Try again
      </button>
    </p>
  );
}

function Workplace({ view, ...desk }: Desk & { view: View }): VNode {
  const { loops } = desk.run.constellation;
  const { replay, scenario } = desk.feed.access.value.source;
  return (
    <>
      <div class="toolbar" hidden={view === "wall"}>
        <Tabs current={view} />
        {view !== "wall" && <ClockControls {...desk} />}
      </div>
      {view === "wall" && <Headline {...desk} />}
      {scenario && !replay && view !== "wall" && <Briefing {...desk} {...scenario} />}
      {replay && view !== "wall" && <Scrubber {...desk} {...replay} />}
      <main
        data-view={view}
        data-loops={loops.length <= FEW_LOOPS ? "few" : loops.length > ONE_COLUMN_LOOPS ? "many" : "some"}
      >
        <GuardedView key={view} view={view} {...desk} />
      </main>
    </>
  );
}

export function Console({ feed, ask }: { feed: Feed; ask: Ask }): VNode {
  const run = feed.run.value;
  const view = viewOf(selected("view"));
  const refused = feed.connection.value === "refused";
  return (
    <div class="console" data-stale={String(feed.stale.value)} data-mode={run && feed.mode.value}>
      <StatusBar feed={feed} run={refused ? undefined : run} wall={view === "wall"} />
      {run && !refused ? (
        <Workplace key={run} feed={feed} run={run} ask={ask} view={view} />
      ) : (
        <main>{refused ? <SignIn /> : <p class="empty">Waiting for the server…</p>}</main>
      )}
      <Confirmation feed={feed} />
    </div>
  );
}
