import type { Board } from "../../../../shared/protocol/board.ts";
import type { EventOf } from "../../../../shared/protocol/events.ts";
import type { Scene } from "../../../../shared/protocol/scene.ts";
import type { OccupancyState } from "../../../../shared/protocol/vocabulary.ts";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { describeGap, isNominal } from "../../wording/describe-event.ts";
import { spanText } from "../../wording/quantities.ts";
import { type Status, stageStatus } from "../../wording/states.ts";

type PlannedHolder = NonNullable<EventOf<"plan">["next"]>;

/** What a loop's card shows. */
export interface LoopStatus {
  readonly state: OccupancyState;
  /** Who is seen to transmit. It never falls back on the plan. */
  readonly observed: readonly string[];
  readonly planned: string | undefined;
  /** What is wrong with the planned holder. */
  readonly obstacle: string | undefined;
  /** Somebody transmits, but not the planned holder. */
  readonly offPlan: boolean;
  /** Of the planned hold, from 0 to 1. */
  readonly progress: number;
  readonly next: { readonly satellite: string; readonly readiness: Status } | undefined;
  /** Until the plan next changes hands. */
  readonly remainingMs: number | undefined;
  /** The next handover waits for an operator. */
  readonly held: boolean;
  readonly lastHandover: Status | undefined;
}

/** What keeps a satellite from holding a loop, whatever its windows say. */
function obstacleOf(satellite: string, { adapters, rules }: Board): string | undefined {
  const payload = adapters.find(({ kind, id }) => kind === "payload" && id === satellite);
  if (!payload?.connected) return "not connected";
  if (payload.fault) return "payload fault";
  if (rules.muted.includes(satellite)) return "muted";
  return rules.inhibited.includes(satellite) ? "inhibited" : undefined;
}

function readinessOf(loop: string, next: PlannedHolder, board: Board, scene: Scene, timeMs: number): Status {
  const obstacle = obstacleOf(next.satellite, board);
  if (obstacle) return { text: obstacle, tone: "alarm" };

  const windows = board.commands.filter(
    ({ loop: other, satellite, start, end }) =>
      other === loop && satellite === next.satellite && start < next.end && end > next.start,
  );
  const stage = (windows.findLast((window) => window.stage !== "cancelled") ?? windows.at(-1))?.stage;
  if (stage) return stageStatus(stage);

  const { commandLeadS, timeoutS } = scene.switching;
  const policy = board.rules.policy ?? scene.handover;
  const guardS = policy.policy === "break-before-make" ? policy.guardS : 0;
  const overdueMs = Date.parse(next.start) + (guardS / 2 + timeoutS - commandLeadS) * SECOND_MS;
  return timeMs < overdueMs ? { text: "not yet due", tone: "plain" } : { text: "not sent", tone: "caution" };
}

function outcomeOf(handover: Board["handovers"][number], toleranceS: number): Status {
  const parties = `${handover.outgoing} → ${handover.incoming}`;
  if (handover.type === "handover-failed") return { text: `${parties} failed`, tone: "alarm" };
  return isNominal(handover.switchErrorMs, toleranceS)
    ? { text: `${parties}, ${describeGap(handover.gapMs)}`, tone: "plain" }
    : { text: `${parties}, ${spanText(handover.switchErrorMs)} error`, tone: "caution" };
}

function progressOf({ start, end }: PlannedHolder, timeMs: number): number {
  const startMs = Date.parse(start);
  return Math.min(1, Math.max(0, (timeMs - startMs) / Math.max(1, Date.parse(end) - startMs)));
}

export function loopStatusOf(id: string, board: Board, scene: Scene, timeMs: number): LoopStatus {
  const ofLoop = ({ loop }: { loop: string }): boolean => loop === id;
  const occupancy = board.occupancy.find(ofLoop);
  const { holder, next } = board.plans.find(ofLoop) ?? {};
  const handover = board.handovers.find(ofLoop);
  const observed = occupancy?.transmitters ?? [];
  const changeTime = next?.start ?? holder?.end;
  return {
    state: occupancy?.state ?? "unknown",
    observed,
    planned: holder?.satellite,
    obstacle: holder ? obstacleOf(holder.satellite, board) : undefined,
    offPlan: observed.length > 0 && !observed.some((satellite) => satellite === holder?.satellite),
    progress: holder ? progressOf(holder, timeMs) : 0,
    next: next
      ? { satellite: next.satellite, readiness: readinessOf(id, next, board, scene, timeMs) }
      : undefined,
    remainingMs: changeTime === undefined ? undefined : Date.parse(changeTime) - timeMs,
    held: board.rules.moves.some((move) => move.loop === id && move.held && move.toMs > timeMs),
    lastHandover: handover && outcomeOf(handover, scene.switching.toleranceS),
  };
}
