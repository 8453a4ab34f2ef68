import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { namesOf } from "../../../shared/protocol/targets.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { PanelProps } from "../controls/panel.tsx";
import { AffectedPanel } from "../panels/handover/affected-panel.tsx";
import { ApproachPanel } from "../panels/handover/approach-panel.tsx";
import { chooseHandover, handoversOf, loopToWatch } from "../panels/handover/handovers.ts";
import { StagesPanel } from "../panels/handover/stages-panel.tsx";
import { SwitchPanel } from "../panels/handover/switch-panel.tsx";
import { LoopStrip } from "../panels/loops/loop-strip.tsx";
import { selected } from "../state/selection.ts";
import { usePlan } from "../state/use-plan.ts";
import { timeIn } from "../time-chart/time-window.ts";

/** Enough for the handovers before and after, also where a cover has made a hold half as long again. */
const DWELLS_EITHER_SIDE = 3;

export function HandoverView(props: PanelProps): VNode {
  const { store, run } = props;
  const board = store.board.value;
  const nowMs = store.timeMs.value;
  const ids = namesOf(run, "loop");
  // Chosen once: the view must not move on to another loop at the very moment that the user is waiting for.
  const usual = useRef<string | undefined>(undefined);
  usual.current ??= loopToWatch(board, nowMs);
  const loop = ids.find((id) => id === selected("loop")) ?? usual.current ?? ids[0] ?? "";
  const chosenMs = timeIn(selected("handover"));
  const reachMs = DWELLS_EITHER_SIDE * run.constellation.dwellS * SECOND_MS;
  const plan = usePlan(store, { fromMs: (chosenMs ?? nowMs) - reachMs, toMs: (chosenMs ?? nowMs) + reachMs });
  const all = handoversOf(loop, plan.holds, [...store.recent.handovers.value, ...board.handovers]);
  const handover = chooseHandover(all, nowMs, chosenMs);
  return (
    <>
      <LoopStrip {...props} chosen={loop} />
      {handover ? (
        <>
          <ApproachPanel {...props} handover={handover} all={all} />
          <StagesPanel {...props} handover={handover} />
          <SwitchPanel key={`${loop}/${handover.timeMs}`} {...props} handover={handover} plan={plan} />
          <AffectedPanel {...props} {...handover} />
        </>
      ) : (
        <p class="empty whole">No handover of {loop} is planned.</p>
      )}
    </>
  );
}
