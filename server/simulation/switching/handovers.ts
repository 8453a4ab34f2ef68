import { weakest } from "../../../shared/protocol/evidence.ts";
import type { TransmitterState } from "../../../shared/protocol/vocabulary.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { LoopPlans } from "./loop-plans.ts";
import type { Occupancy } from "./occupancy.ts";

interface Pending {
  readonly parties: { loop: string; outgoing: string; incoming: string };
  readonly plannedMs: number;
  /** Whether the interlock has left a gap after the outgoing satellite's hold. */
  readonly afterGap: boolean;
  /** When each is meant to switch. */
  readonly onDueMs: number;
  readonly offDueMs: number;
  readonly deadline: TaskHandle;
}

function complaint(satellite: string, state: TransmitterState, wanted: TransmitterState): string[] {
  if (state === wanted) return [];
  if (state === "unknown") return [`${satellite} is not reporting`];
  return [wanted === "on" ? `${satellite} did not come on` : `${satellite} did not go off`];
}

/**
 * Announces a handover only when both payloads have reported their switch, and says so when they have not.
 * Returns a function that drops the handovers which are still being verified.
 */
export function verifyHandovers(
  plans: LoopPlans,
  occupancy: Occupancy,
  timeoutS: number,
  scheduler: Scheduler,
  log: EventLog,
): () => void {
  const { transmitters } = occupancy;
  const pending = new Set<Pending>();
  const complaintsOf = ({ parties: { incoming, outgoing } }: Pending): string[] => [
    ...complaint(incoming, transmitters.stateOf(incoming), "on"),
    ...complaint(outgoing, transmitters.stateOf(outgoing), "off"),
  ];

  function conclude(handover: Pending): void {
    const { parties, plannedMs, afterGap, onDueMs, offDueMs } = handover;
    const complaints = complaintsOf(handover);
    pending.delete(handover);
    handover.deadline.cancel();
    const evidence = weakest([parties.outgoing, parties.incoming].map((id) => transmitters.evidenceOf(id)));
    if (complaints.length > 0) {
      const reason = complaints.join(", and ");
      log.emit({ type: "handover-failed", ...parties, planned: isoTime(plannedMs), reason, evidence });
      return;
    }
    const onMs = transmitters.sinceMs(parties.incoming) ?? plannedMs;
    // Across a gap the outgoing satellite may have been off since before it was first observed.
    const seenOff = !afterGap || transmitters.wasSeenToSwitch(parties.outgoing);
    const offMs = seenOff ? (transmitters.sinceMs(parties.outgoing) ?? plannedMs) : offDueMs;
    const errorsMs = [onMs - onDueMs, offMs - offDueMs];
    const switchErrorMs = errorsMs.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    log.emit({ type: "handover", ...parties, switchErrorMs, gapMs: onMs - offMs, evidence }, plannedMs);
  }

  plans.handovers$.subscribe(({ outgoing, incoming }) => {
    const { marginMs } = plans.plan;
    const deadlineMs = incoming.startMs + Math.abs(marginMs) + timeoutS * SECOND_MS;
    const handover: Pending = {
      parties: { loop: incoming.loop, outgoing: outgoing.satellite, incoming: incoming.satellite },
      plannedMs: incoming.startMs,
      afterGap: outgoing.endMs !== incoming.startMs,
      onDueMs: plans.plan.onTimeOf(incoming).startMs,
      offDueMs: plans.plan.onTimeOf(outgoing).endMs,
      deadline: scheduler.at(deadlineMs, () => conclude(handover)),
    };
    pending.add(handover);
  });
  occupancy.observed$.subscribe(() => {
    for (const handover of pending) if (complaintsOf(handover).length === 0) conclude(handover);
  });
  return () => pending.clear();
}
