import type { VNode } from "preact";
import { isoTime } from "../../../shared/time/units.ts";
import { select, selected } from "../address/selection.ts";
import { Key, Legend, SatelliteKeys } from "../canvas/legend.tsx";
import { useDrawing, usePen } from "../canvas/use-pen.ts";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { countdownText, lengthText, preciseText } from "../wording/quantities.ts";
import { apartKm, drawConvergence } from "./convergence.ts";
import type { Handover } from "./handovers.ts";

export interface CloseUpProps extends Desk {
  readonly handover: Handover;
}

const LEGEND = (
  <Legend>
    <SatelliteKeys />
    <Key line="hold" text="Path while planned on" />
    <Key line="track" text="While off" />
  </Legend>
);

function StepButton({ text, to }: { text: string; to: Handover | undefined }): VNode {
  return (
    <button
      type="button"
      disabled={!to}
      onClick={() => to && select({ loop: to.loop, handover: isoTime(to.timeMs) })}
    >
      {text}
    </button>
  );
}

export function ApproachPanel({
  feed,
  run,
  handover,
  all,
}: CloseUpProps & { all: readonly Handover[] }): VNode {
  const [canvas, pen] = usePen();
  const nowMs = feed.timeMs.value;
  const board = feed.board.value;
  useDrawing(pen, (pen) => drawConvergence(pen, run, board, handover, nowMs));
  const { loop, outgoing, incoming, timeMs } = handover;
  const apart = (atMs: number): string => {
    const lengthKm = apartKm(run, handover, atMs);
    return lengthKm === undefined ? "?" : lengthText(lengthKm);
  };
  const tools = (
    <span class="buttons">
      <StepButton text="Earlier" to={all[all.indexOf(handover) - 1]} />
      <StepButton text="Later" to={all[all.indexOf(handover) + 1]} />
      <button
        type="button"
        class={selected("handover") && "primary"}
        title="Follow the handovers as they come"
        onClick={() => select({ handover: undefined })}
      >
        Now
      </button>
    </span>
  );
  return (
    <Panel title={`${loop}: ${outgoing} → ${incoming}`} area="approach" tools={tools}>
      <dl class="figures">
        <div>
          <dt>{timeMs > nowMs ? "Handover in" : "Since handover"}</dt>
          <dd>{countdownText(Math.abs(timeMs - nowMs))}</dd>
        </div>
        <div>
          <dt>Planned, {isoTime(timeMs).slice(0, 10)}</dt>
          <dd class="predicted">{preciseText(timeMs)}</dd>
        </div>
        <div>
          <dt>Apart now</dt>
          <dd>{apart(nowMs)}</dd>
        </div>
        <div>
          <dt>At handover</dt>
          <dd class="predicted">{apart(timeMs)}</dd>
        </div>
      </dl>
      <div class="layers" role="img" aria-label={`The paths of ${outgoing} and ${incoming}, seen from above`}>
        <canvas ref={canvas} />
      </div>
      {LEGEND}
    </Panel>
  );
}
