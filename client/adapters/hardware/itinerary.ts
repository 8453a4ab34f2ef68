import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type Pose, travelDeg } from "./mount.ts";
import { type Arc, type Mount, type Outage, type PassPlan, planPass } from "./pass-plan.ts";

interface Leg {
  readonly arc: Arc;
  readonly plan: PassPlan;
  /** When the mount sets out for this pass. */
  readonly leaveMs: number;
  readonly outages: readonly Outage[];
}

/** Takes a mount through a loop's passes, leaving each in time to be on the next satellite as its turn begins. */
export class Itinerary {
  readonly #mount: Mount;
  readonly #arcs: Arc[];
  readonly #legs: Leg[] = [];
  readonly #from: Pose | undefined;

  constructor(arcs: readonly Arc[], mount: Mount, from?: Pose) {
    this.#arcs = [...arcs];
    this.#mount = mount;
    this.#from = from;
  }

  /** Undefined once there is nothing more to follow. */
  poseAt(timeMs: number): Pose | undefined {
    const [present, next] = this.#legsAt(timeMs);
    return (next && timeMs >= next.leaveMs ? next : present)?.plan.poseAt(timeMs);
  }

  /** The outage under way, or else the next one. */
  outageAfter(timeMs: number): Outage | undefined {
    return this.#legsAt(timeMs)
      .flatMap(({ outages }) => outages)
      .find(({ endMs }) => endMs > timeMs);
  }

  /** The present pass and the next. Later ones are planned when they draw near. */
  #legsAt(timeMs: number): Leg[] {
    const ahead = (): Leg[] => this.#legs.filter(({ arc }) => arc.endMs > timeMs);
    while (ahead().length < 2) {
      const arc = this.#arcs.shift();
      if (!arc) break;
      if (arc.endMs > timeMs) this.#add({ ...arc, startMs: Math.max(arc.startMs, timeMs) });
    }
    return ahead();
  }

  #add(arc: Arc): void {
    const before = this.#legs.at(-1);
    const last = before?.plan.poseAt(before.arc.endMs);
    const plan = planPass(arc, this.#mount, last ?? this.#from);
    if (!plan) return;
    if (!before || !last) {
      this.#legs.push({ arc, plan, leaveMs: -Infinity, outages: plan.outages });
      return;
    }
    const first = plan.poseAt(arc.startMs);
    const turnDeg = travelDeg(last, first);
    const leaveMs = Math.min(before.arc.endMs, arc.startMs - (turnDeg / this.#mount.slewDegS) * SECOND_MS);
    const leavesBeam = separationDeg(last, first) > this.#mount.toleranceDeg || turnDeg > 180;
    const cutShort =
      leavesBeam && leaveMs < before.arc.endMs && before.arc.directionAt(leaveMs) !== undefined;
    const early: Outage[] = cutShort
      ? [{ startMs: leaveMs, endMs: before.arc.endMs, cause: "handover" }]
      : [];
    this.#legs.push({ arc, plan, leaveMs, outages: [...early, ...plan.outages] });
  }
}
