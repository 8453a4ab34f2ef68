import type { VNode } from "preact";
import { distance } from "../../../../shared/orbit/vector.ts";
import { isoTime } from "../../../../shared/time/units.ts";
import { Legend, Swatch } from "../../canvas/legend.tsx";
import { useDrawing, usePen } from "../../canvas/use-pen.ts";
import { Button } from "../../controls/button.tsx";
import { Figures } from "../../controls/figures.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { select, selected } from "../../state/selection.ts";
import { countdownText, lengthText, preciseText } from "../../wording/quantities.ts";
import { drawConvergence } from "./convergence.ts";
import type { Handover } from "./handovers.ts";

export interface HandoverProps extends PanelProps {
  readonly handover: Handover;
}

type ApproachProps = HandoverProps & { all: readonly Handover[] };

const LEGEND = (
  <Legend satellites>
    <Swatch line="hold" text="Path while planned on" />
    <Swatch line="track" text="While off" />
  </Legend>
);

function StepButton({ text, to }: { text: string; to: Handover | undefined }): VNode {
  return (
    <Button disabled={!to} onClick={() => to && select({ loop: to.loop, handover: isoTime(to.timeMs) })}>
      {text}
    </Button>
  );
}

function countdownOf({ endMs, timeMs }: Handover, nowMs: number): [name: string, value: string] {
  if (nowMs >= timeMs) return ["Since handover", countdownText(nowMs - timeMs)];
  if (nowMs >= endMs) return ["Dark ends in", countdownText(timeMs - nowMs)];
  return [endMs < timeMs ? "Dark in" : "Handover in", countdownText(endMs - nowMs)];
}

export function ApproachPanel({ store, run, handover, all }: ApproachProps): VNode {
  const [canvas, pen] = usePen();
  const nowMs = store.timeMs.value;
  const board = store.board.value;
  useDrawing(pen, (pen) => drawConvergence(pen, handover, { run, board, timeMs: nowMs }));
  const { loop, outgoing, incoming, timeMs } = handover;
  const apart = (atMs: number): string => {
    const [a, b] = [outgoing, incoming].map((satellite) => run.constellation.stateOf(satellite, atMs));
    return a && b ? lengthText(distance(a.positionKm, b.positionKm)) : "?";
  };
  const figures = [
    countdownOf(handover, nowMs),
    [`Planned, ${isoTime(timeMs).slice(0, 10)}`, preciseText(timeMs), "predicted"],
    ["Apart now", apart(nowMs)],
    ["At handover", apart(timeMs), "predicted"],
  ] as const;
  const tools = (
    <span class="buttons">
      <StepButton text="Earlier" to={all[all.indexOf(handover) - 1]} />
      <StepButton text="Later" to={all[all.indexOf(handover) + 1]} />
      <Button
        class={selected("handover") && "primary"}
        title="Follow the handovers as they come"
        onClick={() => select({ handover: undefined })}
      >
        Now
      </Button>
    </span>
  );
  return (
    <Panel title={`${loop}: ${outgoing} → ${incoming}`} area="approach" tools={tools}>
      <Figures figures={figures} />
      <div class="layers" role="img" aria-label={`The paths of ${outgoing} and ${incoming}, seen from above`}>
        <canvas ref={canvas} />
      </div>
      {LEGEND}
    </Panel>
  );
}
