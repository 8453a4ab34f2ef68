import "./handover.css";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { selected } from "../address/selection.ts";
import type { Desk } from "../feed/desk.ts";
import { usePlan } from "../feed/use-plan.ts";
import { LoopStrip } from "../loops/loop-strip.tsx";
import { timeIn } from "../timeline/time-window.ts";
import { AffectedPanel } from "./affected-panel.tsx";
import { ApproachPanel } from "./approach-panel.tsx";
import { chooseHandover, handoversOf, loopToWatch } from "./handovers.ts";
import { StagesPanel } from "./stages-panel.tsx";
import { SwitchPanel } from "./switch-panel.tsx";

/** Enough for the handovers before and after, also where a cover has made a hold half as long again. */
const DWELLS_EITHER_SIDE = 3;

export function HandoverView(desk: Desk): VNode {
  const { feed, run } = desk;
  const board = feed.board.value;
  const nowMs = feed.timeMs.value;
  const ids = run.constellation.loops.map(({ id }) => id);
  // Chosen once: the view must not move on to another loop at the very moment that the user is waiting for.
  const usual = useRef<string | undefined>(undefined);
  usual.current ??= loopToWatch(board, nowMs);
  const loop = ids.find((id) => id === selected("loop")) ?? usual.current ?? ids[0] ?? "";
  const chosenMs = timeIn(selected("handover"));
  const reachMs = DWELLS_EITHER_SIDE * run.constellation.dwellS * SECOND_MS;
  const plan = usePlan(desk, { fromMs: (chosenMs ?? nowMs) - reachMs, toMs: (chosenMs ?? nowMs) + reachMs });
  const all = handoversOf(loop, plan.holds, [...feed.recent.handovers.value, ...board.handovers]);
  const handover = chooseHandover(all, nowMs, chosenMs);
  return (
    <>
      <LoopStrip {...desk} chosen={loop} />
      {handover ? (
        <>
          <ApproachPanel {...desk} handover={handover} all={all} />
          <StagesPanel {...desk} handover={handover} />
          <SwitchPanel key={`${loop}/${handover.timeMs}`} {...desk} handover={handover} plan={plan} />
          <AffectedPanel {...desk} {...handover} />
        </>
      ) : (
        <p class="empty whole">No handover of {loop} is planned.</p>
      )}
    </>
  );
}
